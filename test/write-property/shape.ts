// The schema of `schema.ts` once more, as plain data, so that nothing here rests on Heirloom's own model.

/** Each leaf type, with what it is a kind of, and its numbers. */
export const TYPES = {
  Shelf: { kinds: ['Subject'], numbers: ['size'], versioned: true },
  Book: { kinds: ['Item', 'Subject'], numbers: ['price', 'pages'], versioned: true },
  Film: { kinds: ['Media', 'Item', 'Subject'], numbers: ['price', 'minutes', 'rating'], versioned: true },
  Album: { kinds: ['Media', 'Item', 'Subject'], numbers: ['price', 'minutes', 'tracks'], versioned: true },
  Step: { kinds: [], numbers: ['amount'] },
  Chapter: { kinds: [], numbers: ['words'], versioned: true },
  Loan: { kinds: [], numbers: ['days'] },
  Note: { kinds: [], numbers: ['stars'] },
  Sign: { kinds: [], numbers: ['width'] },
  Tag: { kinds: [], numbers: ['weight'] },
}

export const isA = (leaf, type) => leaf === type || TYPES[leaf].kinds.includes(type)
export const leavesOf = (type) => Object.keys(TYPES).filter((leaf) => isA(leaf, type))

/** `onDelete` is what becomes of the holder when its target goes. */
export const FOREIGN_KEYS = [
  { holder: 'Item', name: 'shelf', target: 'Shelf', inverse: 'items', onDelete: 'unset' },
  {
    holder: 'Step',
    name: 'shelf',
    target: 'Shelf',
    inverse: 'steps',
    onDelete: 'delete',
    required: true,
    ordered: true,
  },
  {
    holder: 'Chapter',
    name: 'book',
    target: 'Book',
    inverse: 'chapters',
    onDelete: 'delete',
    required: true,
    ordered: true,
    owned: true,
  },
  { holder: 'Loan', name: 'film', target: 'Film', inverse: 'loans', onDelete: 'refuse', required: true },
  { holder: 'Note', name: 'subject', target: 'Subject', inverse: 'notes', onDelete: 'delete' },
  { holder: 'Shelf', name: 'sign', target: 'Sign', inverse: 'shelf', onDelete: 'unset', single: true },
  { holder: 'Shelf', name: 'favourite', target: 'Book', inverse: 'fans', onDelete: 'unset' },
  { holder: 'Shelf', name: 'parent', target: 'Shelf', inverse: 'children', onDelete: 'unset' },
]

/** A shelf's tags, which go by way of join rows. */
export const TAGS = { holder: 'Tag', target: 'Shelf', inverse: 'tags', ordered: true }

export const foreignKeysFrom = (leaf) => FOREIGN_KEYS.filter(({ holder }) => isA(leaf, holder))
export const foreignKeysTo = (leaf) => FOREIGN_KEYS.filter(({ target }) => isA(leaf, target))
export const listsOf = (leaf) => [
  ...foreignKeysTo(leaf).filter(({ single }) => !single),
  ...(leaf === 'Shelf' ? [TAGS] : []),
]
