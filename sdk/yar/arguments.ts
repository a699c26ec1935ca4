import { type Address, type Chain, type Client, getAddress, isAddress, maxUint256 } from 'viem'
import { InvalidArgumentError } from '../errors/input.ts'
import { ChainNotConfiguredError } from '../errors/network.ts'
import { MissingAccountError } from '../errors/wallet.ts'

/** A chain, or its id. */
export type ChainOrId = Chain | number | bigint

export function toAddress(argument: string, value: unknown): Address {
  if (typeof value !== 'string' || !isAddress(value, { strict: false }))
    throw new InvalidArgumentError(argument, 'expected an address: 0x and 40 hex digits')
  if (!isAddress(value))
    throw new InvalidArgumentError(argument, 'its checksum is wrong', 'Look for a mistyped digit.')
  return getAddress(value)
}

export function toUint(argument: string, value: unknown): bigint {
  if (typeof value !== 'bigint')
    throw new InvalidArgumentError(argument, 'expected a bigint', "Use viem's `parseEther`.")
  if (value < 0n) throw new InvalidArgumentError(argument, 'it is negative')
  if (value > maxUint256) throw new InvalidArgumentError(argument, 'it does not fit in 256 bits')
  return value
}

export function toChainId(argument: string, chain: ChainOrId): bigint {
  const id = typeof chain === 'object' ? chain?.id : chain
  if (!(typeof id === 'bigint' || Number.isSafeInteger(id)) || id <= 0)
    throw new InvalidArgumentError(argument, 'expected a chain or its id')
  return toUint(argument, BigInt(id))
}

/** `address`, or else that of the client's account. */
export function toAccountAddress(client: Client, argument: string, address?: Address): Address {
  const chosen = address ?? client.account?.address
  if (chosen === undefined) throw new MissingAccountError()
  return toAddress(argument, chosen)
}

export function toOwnChainId({ chain }: Client): bigint {
  if (!chain) throw new ChainNotConfiguredError(undefined, 'id')
  return BigInt(chain.id)
}

export function assertAnotherChain(argument: string, sourceId: bigint, targetId: bigint): void {
  if (sourceId === targetId)
    throw new InvalidArgumentError(
      argument,
      `${targetId} is the source chain too`,
      'A YarTX goes to another chain.',
    )
}
