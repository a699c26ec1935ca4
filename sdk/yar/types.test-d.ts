import { type Client, parseAbi } from 'viem'
import { expectTypeOf, test } from 'vitest'
import { writeYarContract, type YarMessageStatus, yarActions } from './index.ts'

declare const client: Client
const abi = parseAbi(['function add(uint256 amount)', 'function total() view returns (uint256)'])
const call = { targetChain: 2, address: '0x', abi } as const

test('a cross-chain call infers its function and arguments', () => {
  writeYarContract(client, { ...call, functionName: 'add', args: [1n] })
  // @ts-expect-error The argument is a bigint.
  writeYarContract(client, { ...call, functionName: 'add', args: ['1'] })
  // @ts-expect-error A view changes nothing.
  writeYarContract(client, { ...call, functionName: 'total' })
  // @ts-expect-error The decorator keeps the inference.
  client.extend(yarActions).writeYarContract({ ...call, functionName: 'add', args: [] })
})

test('a wait reason narrows', () => {
  const { waitingFor } = {} as YarMessageStatus
  if (waitingFor?.reason === 'deposit') expectTypeOf(waitingFor.shortBy).toEqualTypeOf<bigint>()
})
