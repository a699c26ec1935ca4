import {
  getMessageStatus,
  getYarTransferState,
  hashYarTx,
  listMessages,
  type Message,
  refundYarTransfer,
  retryYarTransfer,
  type YarMessage,
  type YarTransferState,
  yarErc20BridgeAbi,
} from 'crossyard'
import type { ReactNode } from 'react'
import { type Chain, decodeFunctionData, isAddressEqual } from 'viem'
import { useLocation } from 'wouter'
import { tryDecoding } from '../../lib/decode.ts'
import { InputError } from '../../lib/errors.ts'
import { amountText } from '../../lib/format.ts'
import { assetLayouts, bridgeTransferOf } from '../../network/bridge.ts'
import { devnet } from '../../network/devnet.ts'
import { accountName } from '../../network/funds.ts'
import { useRead, useWithWallet } from '../../network/hooks.ts'
import { chainOf } from '../../network/places.ts'
import { MessageLink } from '../../parts/links.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

/** The message that first carried a bridge's transfer, given that one, a retry or a refund. */
export function firstTransferOf(message: Message): YarMessage | undefined {
  if (message.protocol !== 'yar' || !assetLayouts.has(message.yarTx.sender)) return undefined
  // The three bridges have these functions in common.
  const call = tryDecoding(() =>
    decodeFunctionData({ abi: yarErc20BridgeAbi, data: message.yarTx.data }),
  )
  if (call?.functionName === 'receiveTransfer') return message
  if (call?.functionName !== 'receiveRetry' && call?.functionName !== 'receiveRefund')
    return undefined
  const [yarTx] = call.args
  return { ...message, id: hashYarTx(yarTx), sourceChainId: Number(yarTx.initialChainId), yarTx }
}

/** `attempt` is a retry or a refund that is on its way. */
type Whereabouts = { state: YarTransferState; attempt?: Message | undefined }

async function readWhereabouts(message: YarMessage): Promise<Whereabouts> {
  const state = await getYarTransferState(devnet.client(message.sourceChainId), { message })
  const { messages } = await listMessages(devnet.clients, { account: message.yarTx.payer })
  for (const attempt of messages.filter((one) => firstTransferOf(one)?.id === message.id)) {
    const { outcome } = await getMessageStatus(devnet.clients, { message: attempt })
    if (outcome === 'pending') return { state, attempt }
  }
  return { state }
}

/** Where the tokens of a rejected transfer are, and the two ways to get them out of the bridge. */
export function StrandedTransfer({ message }: { message: YarMessage }): ReactNode {
  const whereabouts = useRead('whereabouts', message.id, () => readWhereabouts(message))
  const withWallet = useWithWallet()
  const [, navigate] = useLocation()
  const task = useTask({ name: message.id })
  const { payer, targetChainId } = message.yarTx
  const [source, target] = [chainOf(message.sourceChainId), chainOf(Number(targetChainId))]
  const transfer = bridgeTransferOf(message)
  const tokens = transfer ? `the ${amountText(transfer.amount, transfer.unit)}` : 'the tokens'

  async function recover(chain: Chain, action: typeof retryYarTransfer): Promise<ReactNode> {
    const { id } = await withWallet(chain, (wallet) => {
      if (isAddressEqual(wallet.account.address, payer)) return action(wallet, { message })
      throw new InputError(`Only their owner can. Switch to ${accountName(payer)} under Wallet.`)
    })
    if (task.isCurrent()) return void navigate(`/messages/${id}`)
    return <MessageLink id={id}>Follow the bridge's new message.</MessageLink>
  }

  function describe({ state, attempt }: Whereabouts): ReactNode {
    if (state === 'arrived') return <Notice tone="good">A retry delivered {tokens}.</Notice>
    if (state === 'refunded')
      return (
        <Notice tone="good">
          A refund gave {tokens} back to {accountName(payer)} on {source.name}.
        </Notice>
      )
    if (attempt)
      return (
        <Notice>
          The bridge holds {tokens}.{' '}
          <MessageLink id={attempt.id}>
            A {state === 'open' ? 'retry' : 'refund'} is on its way.
          </MessageLink>
        </Notice>
      )
    const actions = (
      <>
        <TaskButton task={task} job={state === 'open' && (() => recover(source, retryYarTransfer))}>
          Retry
        </TaskButton>
        <TaskButton task={task} job={() => recover(target, refundYarTransfer)} variant="primary">
          Refund
        </TaskButton>
      </>
    )
    return (
      <Notice tone="warn" actions={actions}>
        <strong>The bridge holds {tokens}.</strong> A retry offers them to the recipient again, and
        a refund returns them to {accountName(payer)} on {source.name}.
      </Notice>
    )
  }
  return (
    <>
      <Loaded query={whereabouts}>{describe}</Loaded>
      <Outcome task={task} />
    </>
  )
}
