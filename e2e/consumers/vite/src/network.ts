export const bob = '0x0000000000000000000000000000000000000B0b'

/** Stands in for the app's own receiver: a contract of one STOP accepts any call. */
export const inbox = '0x0000000000000000000000000000000000001234'

export const devnetOptions = {
  chains: { alpha: {}, beta: { accounts: { [inbox]: { code: '0x00' } } } },
} as const
