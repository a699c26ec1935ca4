import {
  accountKey,
  dispatchGet,
  dispatchPost,
  getMessages,
  type IsmpQuote,
  quoteGet,
  quotePost,
  storageSlotKey,
} from 'crossyard'
import { type Address, type Chain, type Hex, isAddressEqual, stringToHex } from 'viem'
import { writeContract } from 'viem/actions'
import { asText } from '../../../lib/format.ts'
import { amountLiteral, literal, objectLiteral } from '../../../lib/snippet.ts'
import { devnet, feeUnitOf, para } from '../../../network/devnet.ts'
import { modules } from '../../../network/directory.ts'
import { feeNeed, writeFeeToken } from '../../../network/feeTokens.ts'
import type { Need } from '../../../network/funds.ts'
import { mailbox } from '../../../network/samples.ts'
import { chainLiteral, type Draft, type Ends, type Quote, sendStatement } from './draft.ts'

/** `timeout` is in seconds, and `fee` is for the relayer. */
export type Terms = { timeout: bigint; fee: bigint }

export function itemize({ inFeeToken }: IsmpQuote, from: Chain, carried: Need[] = []): Quote {
  return {
    needs: [...carried, feeNeed(from, inFeeToken.total)],
    unit: feeUnitOf(from.id),
    items: [
      ['Protocol fee', inFeeToken.protocol],
      ["Relayer's fee, refunded on a timeout", inFeeToken.relayer],
    ],
    note:
      from === para
        ? "It is paid in the parachain's coin."
        : 'It is paid in the fee token on the source chain. Sending approves it if need be.',
  }
}

export function termsLiteral(
  { timeout, fee }: Terms,
  from: Chain,
): Record<string, string | undefined> {
  return {
    timeout: timeout > 0n ? literal(timeout) : undefined,
    fee: fee > 0n ? amountLiteral(fee, feeUnitOf(from.id)) : undefined,
  }
}

export type Post = Ends & Terms & { receiver: Address; body: Hex }

export function postDraft({ from, to, receiver, body, ...terms }: Post): Draft {
  const parameters = { targetChain: to, to: receiver, body, ...terms }
  const text = asText(body)
  return {
    from,
    async quote() {
      const quote = itemize(await quotePost(devnet.client(from.id), parameters), from)
      const warning = `Nothing on ${to.name} receives at that address, so the message will wait.`
      return (await isReceiver(to, receiver)) ? quote : { ...quote, warning }
    },
    uses: [{ chain: to, address: receiver }],
    needsPara: from === para || to === para,
    send: (wallet) => dispatchPost(wallet, parameters),
    code: sendStatement('dispatchPost', {
      targetChain: chainLiteral(to),
      to: literal(receiver),
      body: text ? `stringToHex(${literal(text)})` : literal(body),
      ...termsLiteral(terms, from),
    }),
  }
}

async function isReceiver(chain: Chain, address: Address): Promise<boolean> {
  if (chain === para) return modules.some((module) => isAddressEqual(module.address, address))
  return !!(await devnet.client(chain.id).getCode({ address }))
}

export type Question = Ends & Terms & { text: string }

/** A response goes to a contract, so this request is sent through the sample Mailbox. */
export function questionDraft({ from, to, text, timeout, fee }: Question): Draft {
  const post = { targetChain: to, to: mailbox.address, body: stringToHex(text), timeout, fee }
  const price = (): Promise<IsmpQuote> => quotePost(devnet.client(from.id), post)
  const args = [BigInt(to.id), text, timeout, fee]
  return {
    from,
    quote: async () => itemize(await price(), from),
    async send(wallet) {
      await writeFeeToken(wallet, 'approve', [mailbox.address, (await price()).inFeeToken.total])
      const { address, abi } = mailbox
      const hash = await writeContract(wallet, { address, abi, functionName: 'send', args })
      const [message] = await getMessages(devnet.clients, { hash })
      if (!message) throw new Error(`The transaction ${hash} sent no message.`)
      return message
    },
    uses: [from, to].map((chain) => ({ chain, address: mailbox.address })),
    code: `const mailbox = ${literal(mailbox.address)}
// The twin pays for its answer, in the fee token.
await devnet.ismp.mintFeeToken(${objectLiteral({
      chainId: `${chainLiteral(to)}.id`,
      to: 'mailbox',
      amount: `parseUnits('10000', ${feeUnitOf(to.id).decimals})`,
    })})

const { inFeeToken } = await quotePost(wallet, ${objectLiteral({
      targetChain: chainLiteral(to),
      to: 'mailbox',
      body: `stringToHex(${literal(text)})`,
      ...termsLiteral({ timeout, fee }, from),
    })})
await wallet.writeContract(${objectLiteral({
      address: 'wallet.chain.contracts.feeToken.address',
      abi: 'erc20Abi',
      functionName: "'approve'",
      args: '[mailbox, inFeeToken.total]',
    })})
const hash = await wallet.writeContract(${objectLiteral({
      address: 'mailbox',
      abi: "parseAbi(['function send(uint256, string, uint64, uint256)'])",
      functionName: "'send'",
      args: literal(args),
    })})
const [message] = await getMessages(devnet.clients, { hash })`,
  }
}

/** Without a slot, it reads the account itself. */
export type Get = Ends & Terms & { address: Address; slot: bigint | undefined }

export function getDraft({ from, to, address, slot, ...terms }: Get): Draft {
  const [key, keyLiteral] =
    slot === undefined
      ? [accountKey(address), `accountKey(${literal(address)})`]
      : [
          storageSlotKey({ address, slot }),
          `storageSlotKey({ address: ${literal(address)}, slot: ${literal(slot)} })`,
        ]
  const parameters = { targetChain: to, keys: [key], ...terms }
  return {
    from,
    quote: async () => itemize(await quoteGet(devnet.client(from.id), parameters), from),
    send: (wallet) => dispatchGet(wallet, parameters),
    code: sendStatement('dispatchGet', {
      targetChain: chainLiteral(to),
      keys: `[${keyLiteral}]`,
      ...termsLiteral(terms, from),
    }),
  }
}
