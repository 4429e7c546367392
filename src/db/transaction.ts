import type { Dialect } from './dialect.ts'
import type { DriverTransaction } from './driver.ts'
import type { PrismaClient } from './prisma/client.ts'
import type { BoundStatement, Cells, Deadline, Queryable } from './queryable.ts'

/** Puts Prisma Client on a transaction, and calls `use` with it. It stays there until that promise settles. */
export type JoinPrisma = (use: (prisma: PrismaClient) => Promise<void>) => Promise<unknown>

/** An open transaction. Prisma Client is for users' code, and joins it only when that asks. */
export class Transaction implements Queryable {
  readonly dialect: Dialect
  /** Set by `loadPrisma`. */
  prisma: PrismaClient | undefined
  /** They travel with the commit, and their results are not read. */
  readonly lastStatements: BoundStatement[] = []
  private loading: Promise<void> | undefined
  private joined: Promise<unknown> | undefined
  private release: (() => void) | undefined
  private isReleased = false

  constructor(
    private readonly connection: DriverTransaction,
    private readonly joinPrisma: JoinPrisma,
  ) {
    this.dialect = connection.dialect
  }

  query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    return this.connection.query(text, params, deadline)
  }

  /** The client shares the connection, and each sees what the other wrote. */
  async loadPrisma(): Promise<void> {
    this.loading ??= new Promise<void>((resolve, reject) => {
      this.joined = this.joinPrisma((prisma) => {
        this.prisma = prisma
        resolve()
        return new Promise((release) => {
          this.release = release
          if (this.isReleased) release()
        })
      }).catch(reject)
    })
    await this.loading
  }

  /** From then on the client refuses to run anything. */
  async releasePrisma(): Promise<void> {
    this.isReleased = true
    if (!this.release) return
    this.release()
    await this.joined
  }
}
