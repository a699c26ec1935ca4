import type { Message } from 'crossyard'
import type { Address, Chain, Hex } from 'viem'
import type { Unit } from '../../../lib/amount.ts'
import { literal, objectLiteral, withImports } from '../../../lib/snippet.ts'
import { devnet, ismpVersion, para, paraOptions } from '../../../network/devnet.ts'
import type { Wallet } from '../../../network/hooks.ts'
import { placeOf } from '../../../network/places.ts'

export type Ends<chain extends Chain = Chain> = { from: chain; to: chain }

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
  from: Chain
  quote(sender: Address): Promise<Quote>
  send(wallet: Wallet): Promise<Message>
  /** Statements that leave the sent message in `message`. */
  code: string
  /** The code runs only on a network that has the parachain. */
  needsPara?: boolean
}

export function chainLiteral({ id }: Chain): string {
  return `devnet.${id === para.id ? 'moduleChains' : 'chains'}.${placeOf(id).key}`
}

export function walletLiteral(chain: Chain, account: number): string {
  const fields = {
    account: `devnet.accounts[${account}]`,
    chain: chainLiteral(chain),
    transport: `devnet.transport(${chainLiteral(chain)}.id)`,
  }
  return `createWalletClient(${objectLiteral(fields)})`
}

export function sendStatement(action: string, fields: Record<string, string | undefined>): string {
  return `const message = await ${action}(wallet, ${objectLiteral(fields)})`
}

/** The options that differ from the defaults, of those that the message needs. */
function optionsLiteral({ needsPara }: Draft): string {
  const { type, id, modules } = paraOptions
  if (ismpVersion === 1 && !needsPara) return ''
  return objectLiteral({
    ismp: ismpVersion === 1 ? undefined : `{ version: ${ismpVersion} }`,
    moduleChains: needsPara
      ? `{\n    para: { type: '${type}', id: ${id}, modules: ${literal(modules)} },\n  }`
      : undefined,
  })
}

/** A whole program. An address that is not a built-in account's stands in as the first of those. */
export function programOf(draft: Draft, sender: Address): string {
  const { from, code } = draft
  const account = devnet.accounts.findIndex(({ address }) => address === sender)
  return withImports(`const devnet = await createDevnet(${optionsLiteral(draft)})
const wallet = ${walletLiteral(from, Math.max(account, 0))}

${code}
const { outcome } = await waitForMessage(devnet.clients, { message })
console.log(outcome)
await devnet.close()`)
}
