import {
  quoteYarTx,
  sendYarTx,
  signYarPermit,
  submitYarPermit,
  writeYarContract,
  type YarQuote,
  type YarTxInput,
} from 'crossyard'
import { format as formatAbiItem } from 'ox/AbiItem'
import { type AbiFunction, type Address, type Chain, encodeFunctionData } from 'viem'
import { amountLiteral, literal, objectLiteral } from '../../../lib/snippet.ts'
import { devnet, walletOf, yar } from '../../../network/devnet.ts'
import { amountText } from '../../../parts/Amount.tsx'
import {
  chainLiteral,
  type Draft,
  type Ends,
  type Quote,
  sendStatement,
  walletLiteral,
} from './draft.ts'

export function itemize({ inYarCoin, inSourceCoin, revert }: YarQuote, from: Chain): Quote {
  const worth = amountText(inSourceCoin.total, from.nativeCurrency)
  return {
    unit: yar.nativeCurrency,
    items: [
      ['Coin carried', inYarCoin.value],
      ['Gas on the destination', inYarCoin.gas],
      ["Relayer's margin", inYarCoin.margin],
      ['Reserve, returned if unused', inYarCoin.reserve],
    ],
    note: `That is ${worth}. It is locked from your hub deposit, and sending tops up what that lacks.`,
    revertData: revert?.data,
  }
}

export type Transfer = Ends & { target: Address; value: bigint }

export function coinDraft({ from, to, target, value }: Transfer): Draft {
  const parameters = { targetChain: to, target, value }
  return {
    from,
    quote: async (sender) =>
      itemize(await quoteYarTx(devnet.client(from.id), { ...parameters, sender }), from),
    send: (wallet) => sendYarTx(wallet, parameters),
    code: sendStatement('sendYarTx', {
      targetChain: chainLiteral(to),
      target: literal(target),
      value: amountLiteral(value, to.nativeCurrency),
    }),
  }
}

export type Call = Transfer & { item: AbiFunction; args: unknown[] }

export function callDraft({ from, to, target, value, item, args }: Call): Draft {
  const call = { abi: [item], functionName: item.name, args }
  return {
    from,
    async quote(sender) {
      const parameters = { targetChain: to, target, value, sender, data: encodeFunctionData(call) }
      return itemize(await quoteYarTx(devnet.client(from.id), parameters), from)
    },
    send: (wallet) =>
      writeYarContract(wallet, { ...call, targetChain: to, address: target, value }),
    code: sendStatement('writeYarContract', {
      targetChain: chainLiteral(to),
      address: literal(target),
      abi: `parseAbi([${literal(formatAbiItem(item))}])`,
      functionName: literal(item.name),
      args: literal(args),
      value: value > 0n ? amountLiteral(value, to.nativeCurrency) : undefined,
    }),
  }
}

/** The built-in account that plays the app which holds a permit. */
export const sponsorIndex = 8

/** The wallet only signs. Another account submits the permit and sends, at the wallet's cost. */
export function permitDraft({ from, to, target, value }: Transfer): Draft {
  const app = walletOf(devnet.accounts[sponsorIndex], from)
  const route = { initialChainId: from.id, targetChainId: to.id, sender: app.account.address }
  const yarTxOf = (payer: Address): YarTxInput => ({ ...route, payer, target, value })
  return {
    from,
    async quote(payer) {
      const quote = itemize(await quoteYarTx(app, { yarTx: yarTxOf(payer) }), from)
      const note =
        'It is locked from your hub deposit. A permit tops nothing up, so the message waits if that is short.'
      return { ...quote, note }
    },
    async send(wallet) {
      const yarTx = yarTxOf(wallet.account.address)
      await submitYarPermit(app, await signYarPermit(wallet, { yarTx }))
      return sendYarTx(app, { yarTx })
    },
    code: `const app = ${walletLiteral(from, sponsorIndex)}
const yarTx = ${objectLiteral({
      initialChainId: literal(from.id),
      sender: 'app.account.address',
      payer: 'wallet.account.address',
      targetChainId: literal(to.id),
      target: literal(target),
      value: amountLiteral(value, to.nativeCurrency),
    })}

// The payer needs a hub deposit first: see depositYar.
const permit = await signYarPermit(wallet, { yarTx })
await submitYarPermit(app, permit)
const message = await sendYarTx(app, { yarTx })`,
  }
}
