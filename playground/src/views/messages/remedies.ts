import {
  claimIsmpTimeout,
  deliverIsmpMessage,
  depositYar,
  fundIsmpMessage,
  type IsmpMessage,
  type IsmpMessageStatus,
  type MessageStatus,
  setYarAllowance,
  type YarMessageStatus,
} from 'crossyard'
import { isAddressEqual } from 'viem'
import { InputError } from '../../lib/errors.ts'
import { devnet, feeUnitOf, para, testClient, yar } from '../../network/devnet.ts'
import type { WithWallet } from '../../network/hooks.ts'
import { chainOf } from '../../network/places.ts'
import { amountText } from '../../parts/Amount.tsx'

export type Remedy = { label: string; run(withWallet: WithWallet): Promise<unknown> }

export function remediesFor(status: MessageStatus): Remedy[] {
  const { waitingFor } = status
  if (waitingFor && 'blockNumber' in waitingFor)
    return waitingFor.chainId === para.id
      ? []
      : [mineTo(waitingFor.chainId, waitingFor.blockNumber)]
  return status.protocol === 'yar' ? yarRemedies(status) : ismpRemedies(status)
}

function mineTo(chainId: number, height: bigint): Remedy {
  const chain = chainOf(chainId)
  return {
    label: `Mine ${chain.name} to block ${height}`,
    async run() {
      const head = await devnet.client(chainId).getBlockNumber({ cacheTime: 0 })
      if (head < height) await testClient(chain).mine({ blocks: Number(height - head) })
    },
  }
}

function yarRemedies({ message, waitingFor: lack }: YarMessageStatus): Remedy[] {
  switch (lack?.reason) {
    case 'deposit':
      return [
        {
          label: 'Top up the deposit',
          // On the YAR chain, a deposit is paid in the coin in which it is short.
          run: (withWallet) =>
            withWallet(yar, (wallet) =>
              depositYar(wallet, { amount: lack.shortBy, to: lack.payer }),
            ),
        },
      ]
    case 'allowance':
      return [
        {
          label: 'Approve the app',
          run: (withWallet) =>
            withWallet(chainOf(message.sourceChainId), (wallet) => {
              if (!isAddressEqual(wallet.account.address, lack.payer))
                throw new InputError(`Only the payer can approve. Connect ${lack.payer} first.`)
              return setYarAllowance(wallet, { spender: lack.spender, amount: lack.required })
            }),
        },
      ]
    case 'relayerCoin':
      return [
        {
          label: 'Give the relayer coin',
          run: () => devnet.faucet(lack.relayer, { chainId: lack.chainId }),
        },
      ]
    default:
      return []
  }
}

function ismpRemedies({ message, waitingFor }: IsmpMessageStatus): Remedy[] {
  switch (waitingFor?.reason) {
    case 'timeoutClaim':
      return [
        {
          label: 'Claim the timeout',
          run: (withWallet) =>
            withWallet(chainOf(message.sourceChainId), (wallet) =>
              claimIsmpTimeout(wallet, { message }),
            ),
        },
      ]
    case 'unprofitable': {
      const amount = waitingFor.shortfall
      const fund: Remedy = {
        label: `Add ${amountText(amount, feeUnitOf(message.sourceChainId))}`,
        run: (withWallet) =>
          withWallet(chainOf(message.sourceChainId), (wallet) =>
            fundIsmpMessage(wallet, { message, amount }),
          ),
      }
      return [fund, deliverYourself(message)]
    }
    case 'consensusUpdate':
    case 'hubDelivery':
    case 'delivery':
    case 'moduleDelivery':
      return [deliverYourself(message)]
    case 'challengePeriod':
      return [{ label: 'Skip the challenge period', run: () => skipTo(waitingFor.until) }]
    case 'frozen':
    case 'clientExpired': {
      const { chainId, on } = waitingFor
      return [
        { label: 'Restore the client', run: () => devnet.ismp.restoreConsensus({ chainId, on }) },
      ]
    }
    default: {
      const { timeoutTimestamp } = message.kind === 'postResponse' ? message : message.request
      if (timeoutTimestamp === 0n) return []
      return [{ label: 'Skip to the deadline', run: () => skipTo(timeoutTimestamp) }]
    }
  }
}

function deliverYourself(message: IsmpMessage): Remedy {
  // The answer to a GET goes back to its source.
  const chainId = message.kind === 'getRequest' ? undefined : message.targetChainId
  return {
    label: 'Deliver it yourself',
    run: (withWallet) =>
      withWallet(chainOf(chainId ?? message.sourceChainId), (wallet) =>
        deliverIsmpMessage(wallet, { message }),
      ),
  }
}

async function skipTo(time: bigint): Promise<void> {
  const now = await devnet.now()
  if (now < time) await devnet.increaseTime(time - now)
}
