import type { Message } from 'crossyard'
import type { Address, Chain } from 'viem'
import type { Unit } from '../../../lib/amount.ts'
import { objectLiteral } from '../../../lib/snippet.ts'
import { para } from '../../../network/devnet.ts'
import type { Need } from '../../../network/funds.ts'
import type { Wallet } from '../../../network/hooks.ts'
import { placeOf } from '../../../network/places.ts'
import type { RefusedCall } from '../../../parts/Refusal.tsx'

export type Ends<chain extends Chain = Chain> = { from: chain; to: chain }

export type Quote = {
  items: [label: string, amount: bigint][]
  unit: Unit
  /** How it is paid. */
  note: string
  /** The fees, and what the message carries away. */
  needs: Need[]
  /** The part of that, in the source's coin, which the sender's hub deposit pays. */
  prepaid?: bigint
  /** Why it would wait. */
  warning?: string | undefined
  /** Why the target would refuse it now. */
  refused?: RefusedCall | undefined
}

/** A message that is ready to send, with its price and the code that does the same. */
export type Draft = {
  from: Chain
  quote(sender: Address): Promise<Quote>
  send(wallet: Wallet): Promise<Message>
  /** Statements that leave the sent message in `message`. */
  code: string
  /** The addresses that the code relies on. A new network needs the contracts that are there. */
  uses?: { chain: Chain; address: Address }[]
  /** The code runs only on a network that has the parachain. */
  needsPara?: boolean
}

/** What leaves the sender's wallet. */
export function dueOf({ from }: Draft, { needs, prepaid = 0n }: Quote): Need[] {
  return [...needs, { chain: from, amount: -prepaid }]
}

export function chainLiteral({ id }: Chain): string {
  return `devnet.${id === para.id ? 'moduleChains' : 'chains'}.${placeOf(id).key}`
}

export function walletLiteral(chain: Chain): string {
  return `walletOn(${chainLiteral(chain)})`
}

type Fields = Record<string, string | undefined>

export function sendStatement(action: string, fields: Fields): string {
  return `const message = await ${action}(wallet, ${objectLiteral(fields)})`
}

/** Statements that first bring a token from its home, and wait until it is there. */
export function bringStatements(action: string, home: Chain, fields: Fields): string {
  return `// On a new network the token is still on ${home.name}, so it is brought here first.
const earlier = await ${action}(${walletLiteral(home)}, ${objectLiteral(fields)})
await waitForMessage(devnet.clients, { message: earlier })

`
}
