import path from 'node:path'
import { expect, test } from 'vitest'
import { anchors, exists, links, pages, RECIPE_INDEX, read, recipes } from './markdown.ts'

function brokenLinks(page: string, markdown: string) {
  return links(markdown).filter((link) => {
    if (/^[a-z]+:/i.test(link)) return false
    const [file, anchor] = link.split('#').map(decodeURIComponent)
    const target = file ? path.posix.join(path.posix.dirname(page), file).replace(/\/$/, '') : page
    if (!exists(target)) return true
    return Boolean(anchor) && target.endsWith('.md') && !anchors(file ? read(target) : markdown).includes(anchor)
  })
}

test.each(pages)('the links of %s resolve', (page) => {
  expect(brokenLinks(page, read(page))).toEqual([])
})

test('a missing file, anchor or image is found, in a table too', () => {
  const markdown = [
    "# The `base`'s rows",
    '[a](#the-bases-rows) [b](#rows) [c](recipes/) [d](Tutorial.md) `[e](in-code.md)` [f](https://example.com/x)',
    '| [g](tutorial.md#where-next) |\n| --- |\n| [h](tutorial.md#nowhere) |',
    '![i](none.png) <img src="none.svg">',
  ].join('\n\n')
  expect(brokenLinks('docs/tutorial.md', markdown)).toEqual([
    '#rows',
    'Tutorial.md',
    'tutorial.md#nowhere',
    'none.png',
    'none.svg',
  ])
})

test('the index lists every recipe', () => {
  const listed = links(read(RECIPE_INDEX)).map((link) => `docs/recipes/${link.split('#')[0]}`)
  expect(recipes).not.toEqual([])
  expect(recipes.filter((recipe) => !listed.includes(recipe))).toEqual([])
})
