import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { sqlOf, values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

const schema = `
  model Course {
    id Int @id
    chapters Chapter[]
    /// @api.owned
    picture Picture?
  }
  model Chapter {
    id Int @id
    courseId Int
    course Course @relation(fields: [courseId], references: [id], onDelete: Cascade)
    sections Section[]
  }
  model Section {
    id Int @id
    chapterId Int
    chapter Chapter @relation(fields: [chapterId], references: [id], onDelete: Cascade)
    lessons Lesson[]
    quizzes Quiz[]
  }
  /// @api.abstract
  model Page {
    id Int @id @default(autoincrement())
    lesson Lesson?
    quiz Quiz?
  }
  ${['Lesson', 'Quiz']
    .map(
      (name) => `/// @api.base(Page)
  model ${name} {
    id Int @id
    page Page @relation(fields: [id], references: [id], onDelete: Cascade)
    sectionId Int
    section Section @relation(fields: [sectionId], references: [id], onDelete: Cascade)
  }`,
    )
    .join('\n')}
  model Picture {
    id Int @id @default(autoincrement())
    content Bytes
    courseId Int @unique
    course Course @relation(fields: [courseId], references: [id])
  }
  model Event {
    id Int @id
    guests Guest[]
  }
  model Guest {
    eventId Int
    userId Int
    event Event @relation(fields: [eventId], references: [id])
    user User @relation(fields: [userId], references: [id])
    @@id([eventId, userId])
  }
  model User {
    id Int @id @default(autoincrement())
    /// @api.validate(format: email)
    email String @unique
    guests Guest[]
    sent Message[] @relation("Sent")
    received Message[] @relation("Received")
    /// @api.through(friend, as: friends)
    /// @api.ordered(position)
    /// @api.hidden
    friendships Friendship[] @relation("Own")
    /// @api.hidden
    friendOf Friendship[] @relation("Other")
  }
  /// @api.hidden
  model Friendship {
    userId Int
    friendId Int
    position Int
    user User @relation("Own", fields: [userId], references: [id], onDelete: Cascade)
    friend User @relation("Other", fields: [friendId], references: [id], onDelete: Cascade)
    @@id([userId, friendId])
    @@unique([userId, position])
  }
  model Message {
    id Int @id
    senderId Int
    receiverId Int
    sender User @relation("Sent", fields: [senderId], references: [id])
    receiver User @relation("Received", fields: [receiverId], references: [id])
  }
  model Recipe {
    id Int @id
    /// @api.through(part, as: parts)
    uses Use[]
  }
  model Part {
    name String @id
    uses Use[]
  }
  model Use {
    recipeId Int
    partName String
    quantity Int
    recipe Recipe @relation(fields: [recipeId], references: [id])
    part Part @relation(fields: [partName], references: [name])
    @@id([recipeId, partName])
  }
  model Category {
    id Int @id
    /// @api.fallback(parent)
    rate Int?
    parentId Int?
    parent Category? @relation("Tree", fields: [parentId], references: [id])
    children Category[] @relation("Tree")
  }`

describe.each(dialects)('common models on %s', (dialect) => {
  const api = useGateway({ dialect, schema })

  test('a picture is replaced without its bytes being read', async () => {
    await mutate(api, 'createCourse(data: { id: 1, picture: { create: { content: "AAEC" } } }) { id }')
    const sql = await sqlOf(
      api,
      'mutation { updateCourse(by: { id: 1 }, data: { picture: { create: { content: "AwQF" } } }) { id } }',
    )
    expect(sql.split('\n').filter((line) => /^SELECT.*"content"/.test(line))).toEqual([])
    expect(await values(api, '{ pictures { content } }')).toEqual(['AwQF'])
  })

  test('deleting a course leaves no base row, though the database would cascade only to the subtypes', async () => {
    const section = '{ id: 1, lessons: { create: [{}, {}] }, quizzes: { create: {} } }'
    await mutate(
      api,
      `createCourse(data: { id: 2, chapters: { create: { id: 1, sections: { create: ${section} } } } }) { id }`,
    )
    expect(await count(api, 'Page')).toBe(3)
    await mutate(api, 'deleteCourse(by: { id: 2 }) { id }')
    expect(await count(api, 'Page')).toBe(0)
  })

  test('an event, its guests and their users are saved together, or not at all', async () => {
    const event = (email) =>
      `createEvent(data: { id: 1, guests: { create: [{ user: { create: { email: "a@x.test" } } }, { user: { create: { email: "${email}" } } }] } }) { guests { user { email } } }`
    const { extensions } = await refused(api, event('b'), 'BAD_USER_INPUT', /email address/)
    expect(extensions.inputPath).toBe('data.guests.create[1].user.create.email')
    expect(await mutate(api, event('b@x.test'))).toEqual(['a@x.test', 'b@x.test'])
  })

  test('a sender and a receiver are written apart, from either side', async () => {
    const write = `updateUser(by: { email: "a@x.test" }, data: { sent: { create: { id: 1, receiver: { connect: { email: "b@x.test" } } } } })
      { sent { receiver { email received { id } sent { id } } } received { id } }`
    expect(await mutate(api, write)).toEqual(['b@x.test', 1])
  })

  test('friends behind a hidden join are kept in order, on one side only', async () => {
    const friends = (steps) =>
      mutate(
        api,
        `updateUser(by: { email: "a@x.test" }, data: { friends: { ${steps} } }) { friends { email friends { email } } }`,
      )
    expect(await friends('connect: { email: "b@x.test" }, create: { email: "c@x.test" }')).toEqual([
      'b@x.test',
      'c@x.test',
    ])
    expect(await friends('move: { by: { email: "c@x.test" }, to: 0 }')).toEqual(['c@x.test', 'b@x.test'])
  })

  test('a payload is written through the join list, which a plain connect cannot do', async () => {
    const uses = 'uses: { create: { quantity: 2, part: { create: { name: "egg" } } } }'
    expect(await mutate(api, `createRecipe(data: { id: 1, ${uses} }) { parts { name } uses { quantity } }`)).toEqual([
      'egg',
      2,
    ])
    await refused(
      api,
      'createRecipe(data: { id: 2, parts: { connect: { name: "egg" } } }) { id }',
      'BAD_USER_INPUT',
      /Use.quantity is required/,
    )
  })

  test('a value of its own hides the parent’s, and null brings that back', async () => {
    expect(
      await mutate(api, 'createCategory(data: { id: 2, rate: 3, parent: { create: { id: 1, rate: 5 } } }) { rate }'),
    ).toEqual([3])
    expect(await mutate(api, 'updateCategory(by: { id: 2 }, data: { rate: null }) { rate }')).toEqual([5])
  })
})
