import type { Message } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import type { Address, Hex } from 'viem'
import type { Unit } from '../../../lib/amount.ts'
import { objectLiteral, withImports } from '../../../lib/snippet.ts'
import { devnet, ismpVersion } from '../../../network/devnet.ts'
import type { Wallet } from '../../../network/hooks.ts'
import { placeOf } from '../../../network/places.ts'

export type Ends = { from: DevnetChain; to: DevnetChain }

export type Quote = {
  items: [label: string, amount: bigint][]
  unit: Unit
  /** How it is paid. */
  note: string
  /** Why the target would refuse it now. */
  revertData?: Hex | undefined
}

/** A message that is ready to send, with its price and the code that does the same. */
export type Draft = {
  from: DevnetChain
  quote(sender: Address): Promise<Quote>
  send(wallet: Wallet): Promise<Message>
  /** Statements that leave the sent message in `message`. */
  code: string
}

export function chainLiteral({ id }: DevnetChain): string {
  return `devnet.chains.${placeOf(id).key}`
}

export function walletLiteral(chain: DevnetChain, account: number): string {
  const fields = {
    account: `devnet.accounts[${account}]`,
    chain: chainLiteral(chain),
    transport: `devnet.transport(${chain.id})`,
  }
  return `createWalletClient(${objectLiteral(fields)})`
}

export function sendStatement(action: string, fields: Record<string, string | undefined>): string {
  return `const message = await ${action}(wallet, ${objectLiteral(fields)})`
}

/** A whole program. An address that is not a built-in account's stands in as the first of those. */
export function programOf({ from, code }: Draft, sender: Address): string {
  const account = devnet.accounts.findIndex(({ address }) => address === sender)
  const options = ismpVersion === 1 ? '' : `{ ismp: { version: ${ismpVersion} } }`
  return withImports(`const devnet = await createDevnet(${options})
const wallet = ${walletLiteral(from, Math.max(account, 0))}

${code}
const { outcome } = await waitForMessage(devnet.clients, { message })
console.log(outcome)`)
}
