import {
  approveYarTx,
  getYarDeposit,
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
import { findCause, InputError } from '../../../lib/errors.ts'
import { amountText } from '../../../lib/format.ts'
import { amountLiteral, literal, objectLiteral } from '../../../lib/snippet.ts'
import { inCoinOf } from '../../../network/deposits.ts'
import { devnet, walletOf, yar } from '../../../network/devnet.ts'
import type { Need } from '../../../network/funds.ts'
import { chainLiteral, type Draft, type Ends, type Quote, sendStatement } from './draft.ts'

export async function itemize(
  { yarTx, inYarCoin, inSourceCoin, revert }: YarQuote,
  from: Chain,
  carried: Need[] = [],
): Promise<Quote> {
  const deposit = await getYarDeposit(devnet.client(yar.id), { address: yarTx.payer })
  const worth =
    from === yar ? '' : `That is ${amountText(inSourceCoin.total, from.nativeCurrency)}. `
  return {
    unit: yar.nativeCurrency,
    items: [
      ['Coin carried', inYarCoin.value],
      ['Gas on the destination', inYarCoin.gas],
      ["Relayer's margin", inYarCoin.margin],
      ['Reserve, returned if unused', inYarCoin.reserve],
    ],
    note: `${worth}It is locked from your hub deposit, and sending tops up what that lacks.`,
    needs: [...carried, { chain: from, amount: inSourceCoin.total }],
    prepaid: deposit < inYarCoin.total ? inCoinOf(from, deposit) : inSourceCoin.total,
    refused: revert && { yarTx, revert },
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
    uses: [{ chain: to, address: target }],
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
      if (!(await devnet.client(to.id).getCode({ address: target })))
        throw new InputError(`${to.name} has no contract at that address.`)
      return itemize(await quoteYarTx(devnet.client(from.id), parameters), from)
    },
    send: (wallet) =>
      writeYarContract(wallet, { ...call, targetChain: to, address: target, value }),
    uses: [{ chain: to, address: target }],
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
      const quoted = await quoteYarTx(app, { yarTx: yarTxOf(payer) })
      const quote = await itemize(quoted, from)
      const deposit = await getYarDeposit(app, { address: payer })
      const warning = `Your hub deposit holds ${amountText(deposit, yar.nativeCurrency)}, so the message will wait for a top-up.`
      return {
        ...quote,
        note: 'It is locked from your hub deposit. A permit tops nothing up.',
        prepaid: quoted.inSourceCoin.total,
        warning: deposit < quoted.inYarCoin.total ? warning : undefined,
      }
    },
    async send(wallet) {
      const yarTx = yarTxOf(wallet.account.address)
      try {
        await submitYarPermit(app, await signYarPermit(wallet, { yarTx }))
      } catch (error) {
        if (!findCause(error, 'UnsupportedByWalletError')) throw error
        await approveYarTx(wallet, { yarTx })
      }
      return sendYarTx(app, { yarTx })
    },
    uses: [{ chain: to, address: target }],
    code: `const app = walletOn(${chainLiteral(from)}, devnet.accounts[${sponsorIndex}])
const yarTx = ${objectLiteral({
      initialChainId: literal(from.id),
      sender: 'app.account.address',
      payer: 'wallet.account.address',
      targetChainId: literal(to.id),
      target: literal(target),
      value: amountLiteral(value, to.nativeCurrency),
    })}

// A permit tops nothing up, so the payer needs a hub deposit first.
const { inSourceCoin } = await quoteYarTx(app, { yarTx })
await depositYar(wallet, { amount: inSourceCoin.total })

const permit = await signYarPermit(wallet, { yarTx })
await submitYarPermit(app, permit)
const message = await sendYarTx(app, { yarTx })`,
  }
}
