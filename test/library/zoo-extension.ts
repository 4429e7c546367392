// Uses each part of Pothos's Prisma plugin on the zoo.
import { GraphQLError, graphql } from 'graphql'

export function extend(builder) {
  computedFields(builder)
  queries(builder)
  mutations(builder)
}

function computedFields(builder) {
  builder.prismaInterfaceFields('Party', (t) => ({
    label: t.string({ select: { name: true, email: true }, resolve: ({ name, email }) => `${name} <${email}>` }),
    heads: t.relationCount('animals'),
    pets: t.relation('animals', {
      args: { take: t.arg.int() },
      query: ({ take }) => ({ orderBy: { id: 'desc' }, take: take ?? undefined }),
    }),
  }))
  builder.prismaInterfaceField('Person', 'adult', (t) => t.boolean({ resolve: ({ age }) => age >= 35 }))
  builder.prismaObjectField('Vet', 'plate', (t) => t.string({ resolve: (vet) => `Dr ${vet.name}, ${vet.licence}` }))
  builder.prismaInterfaceFields('Animal', (t) => ({
    chipped: t.boolean({ select: { chip: true }, resolve: ({ chip }) => chip !== null }),
    doubled: t.field({ type: 'Decimal', resolve: ({ price }) => price?.times(2) }),
    bigMeals: t.int({
      args: { over: t.arg.int({ required: true }) },
      select: ({ over }) => ({ meals: { where: { grams: { gt: over } } } }),
      resolve: ({ meals }) => meals.length,
    }),
    lastMeal: t.field({
      type: 'Meal',
      select: (_args, _context, nested) => ({ meals: nested({ orderBy: { day: 'desc' }, take: 1 }) }),
      resolve: ({ meals }) => meals[0],
    }),
  }))
  builder.prismaObjectField('Cat', 'spent', (t) => t.int({ select: { lives: true }, resolve: (cat) => 9 - cat.lives }))
  builder.prismaObjectField('Meal', 'note', (t) =>
    t.string({
      select: { animal: { select: { name: true } } },
      resolve: (meal) => `${meal.animal.name} ${meal.day + 1n}`,
    }),
  )
  builder.prismaInterfaceField('Home', 'roomy', (t) =>
    t.boolean({ select: { size: true }, resolve: ({ size }) => size > 10 }),
  )
}

function queries(builder) {
  const Portrait = builder.prismaObject('Animal', {
    variant: 'Portrait',
    select: { id: true },
    fields: (t) => ({ name: t.exposeString('name'), keeper: t.relation('keeper') }),
  })
  const Weather = builder.objectRef('Weather').implement({ fields: (t) => ({ sky: t.exposeString('sky') }) })
  const Attraction = builder.unionType('Attraction', {
    types: [Weather, 'Cat'],
    resolveType: (it) => (it.sky ? 'Weather' : 'Cat'),
  })
  builder.queryFields((t) => ({
    everyAnimal: t.prismaField({
      type: ['Animal'],
      resolve: (query, _root, _args, { prisma }) => prisma.animal.findMany({ ...query, orderBy: { id: 'desc' } }),
    }),
    named: t.prismaField({
      type: 'Animal',
      nullable: false,
      args: { name: t.arg.string({ required: true }) },
      resolve: (query, _root, { name }, { prisma }) => prisma.animal.findFirstOrThrow({ ...query, where: { name } }),
    }),
    everyPerson: t.prismaField({
      type: ['Person'],
      resolve: (query, _root, _args, { prisma }) => prisma.person.findMany({ ...query, orderBy: { partyId: 'asc' } }),
    }),
    portraits: t.prismaField({
      type: [Portrait],
      resolve: (query, _root, _args, { prisma }) => prisma.animal.findMany({ ...query, where: { id: 1 } }),
    }),
    keysOnly: t.field({ type: ['Cat'], resolve: () => [{ id: 3 }, Promise.resolve({ id: 1 }), { id: 2 }, { id: 3 }] }),
    someHomes: t.field({
      type: ['Home'],
      resolve: () => ['Pond', 'Cage'].map((__typename) => ({ __typename, id: 1 })),
    }),
    attractions: t.field({ type: [Attraction], resolve: () => [{ sky: 'blue' }, { __typename: 'Cat', id: 1 }] }),
    keyless: t.field({ type: 'Cat', resolve: () => ({ name: 'Tom' }) }),
    whoAmI: t.string({ resolve: (_root, _args, { claims }) => claims?.sub }),
  }))
}

function mutations(builder) {
  builder.mutationFields((t) => ({
    rename: t.prismaField({
      type: 'Animal',
      args: { id: t.arg.int({ required: true }), name: t.arg.string({ required: true }) },
      async resolve(query, _root, { id, name }, { prisma }) {
        const animal = await prisma.animal.update({ ...query, where: { id }, data: { name } })
        if (name === 'Nemo') throw new GraphQLError('That is a fish.', { extensions: { code: 'FISH' } })
        return animal
      },
    }),
    erase: t.prismaField({
      type: 'Animal',
      args: { id: t.arg.int({ required: true }) },
      resolve: (query, _root, where, { prisma }) => prisma.animal.delete({ ...query, where: { ...where } }),
    }),
    feed: t.prismaField({
      type: 'Animal',
      args: { id: t.arg.int({ required: true }), grams: t.arg.int({ required: true }) },
      async resolve(_query, _root, { id, grams }, context, { schema }) {
        await context.prisma.animal.update({ where: { id }, data: { chip: 'fed' } })
        const source = `mutation ($id: Int, $grams: Int!) { createMeal(data: { animalId: $id, day: 7, grams: $grams }) { grams } }`
        const { errors } = await graphql({ schema, source, variableValues: { id, grams }, contextValue: context })
        if (errors && !errors[0].path) throw errors[0]
        return { id }
      },
    }),
  }))
}
