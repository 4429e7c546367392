// Runs in the browser, as the text of its one function, so it can import nothing but types.
import type { StatementRecord } from '../../read/operation-context.ts'

type Statements = StatementRecord[] | undefined

interface Tabs {
  readonly activeTabIndex: number
  readonly tabs: readonly { readonly id: string }[]
}

/** The panel beneath GraphiQL's result. Each tab keeps its own statements. */
export function createSqlPanel(): { show(statements: Statements): void; onTabChange(state: Tabs): void } {
  function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
    const created = Object.assign(document.createElement(tag), { className })
    created.append(...children)
    return created
  }

  const pluralize = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
  const formatMs = (ms: number): string => `${ms.toFixed(ms < 10 ? 2 : 1)} ms`

  /** Starts a line at each clause, indented by its depth. Quoted names and text are left as they are. */
  function formatSql(sql: string): (Node | string)[] {
    const clause =
      /^(SELECT|FROM|WHERE|(LEFT |CROSS )?JOIN|(ORDER|GROUP) BY|HAVING|LIMIT|UNION ALL|VALUES|SET|RETURNING)$/
    const token = /('[^']*'|"[^"]*"|`[^`]*`|[()]|\b(?:LEFT JOIN|CROSS JOIN|ORDER BY|GROUP BY|UNION ALL|[A-Z]{2,})\b)/
    let depth = 0
    return sql.split(token).flatMap((part, index) => {
      if (part === '(') depth++
      if (part === ')') depth = Math.max(0, depth - 1)
      if (index % 2 === 0 || !/^[A-Z]/.test(part)) return [part]
      return [...(index > 1 && clause.test(part) ? [`\n${'  '.repeat(depth)}`] : []), element('b', '', part)]
    })
  }

  function entry({ sql, ms, rows }: StatementRecord, slowest: number, open: boolean): HTMLElement {
    const bar = Object.assign(document.createElement('meter'), { max: slowest || 1, value: ms })
    const figures = [element('span', 'rows', pluralize(rows, 'row')), bar, element('span', 'ms', formatMs(ms))]
    const summary = element('summary', '', element('code', '', sql.slice(0, 300)), ...figures)
    return Object.assign(element('details', 'statement', summary, element('pre', '', ...formatSql(sql))), { open })
  }

  const panel = Object.assign(element('details', 'heirloom-sql'), { open: true })
  const byTab = new Map<string, Statements>()
  let active: string | undefined
  let shown: Statements

  function show(statements: Statements): void {
    shown = statements
    panel.remove()
    if (!statements) return
    const total = statements.reduce((sum, { ms }) => sum + ms, 0)
    const slowest = statements.reduce((most, { ms }) => Math.max(most, ms), 0)
    const heading = element(
      'summary',
      '',
      element('b', '', 'SQL'),
      `${pluralize(statements.length, 'statement')}, ${formatMs(total)}`,
    )
    const list = element('div', 'statements')
    for (const statement of statements) list.append(entry(statement, slowest, statements.length === 1))
    panel.replaceChildren(heading, list)
    document.querySelector('.graphiql-response')?.append(panel)
  }

  function onTabChange({ tabs, activeTabIndex }: Tabs): void {
    const id = tabs[activeTabIndex]?.id
    if (id && active && id !== active) {
      byTab.set(active, shown)
      show(byTab.get(id))
    }
    active = id
  }

  return { show, onTabChange }
}
