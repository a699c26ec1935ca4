import { isAddressEqual, parseEventLogs, type TransactionReceipt, zeroAddress } from 'viem'
import { getChainSettings } from '../../../sdk/clients/chain.ts'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import { coinOf, convert, feeCurrencyOf } from '../../../sdk/protocol/currency.ts'
import { yarHubAbi } from '../../../sdk/yar/abis.ts'
import { hubContract, isCredited } from '../../../sdk/yar/contracts.ts'
import { hubCall, onSuccess, type Stage, type StageContext } from './stage.ts'
import type { Approval, Deposit, TaskList } from './tasks.ts'

export function backStage(context: StageContext): Stage<'back'> {
  const { client } = context.hub.endpoint
  const contract = hubContract(client)
  return {
    kind: 'back',
    outbox: () => context.hub,
    async plan({ deposit }) {
      const { id, account } = deposit
      const value = inYarCoin(context, deposit)
      const credited = await isCredited(client, id)
      if (credited) return { skipTo: [] }
      if (credited === undefined) return { send: { to: contract.address, data: '0x', value } }
      return { send: { ...hubCall(client, 'depositOnce', [id, account]), value } }
    },
    // A plain transfer logs nothing, and has credited nothing.
    next: (task, receipt) =>
      onSuccess(receipt, isCredit(receipt) ? [] : [{ ...task, kind: 'credit' }]),
    funds: ({ deposit }) => deposit.account,
  }
}

export function creditStage(context: StageContext): Stage<'credit'> {
  const { client } = context.hub.endpoint
  return {
    kind: 'credit',
    outbox: () => context.hub,
    plan: async ({ deposit }) => ({
      send: hubCall(client, 'deposit', [deposit.account, inYarCoin(context, deposit)]),
    }),
    next: (_task, receipt) => onSuccess(receipt),
    funds: ({ deposit }) => deposit.account,
  }
}

export function approveStage({ hub, tasks }: StageContext): Stage<'approve'> {
  return {
    kind: 'approve',
    outbox: () => hub,
    async plan({ origin, approval }) {
      // The last one set must land last.
      if (firstUncopied(tasks, approval) !== origin) return 'wait'
      const { account, chainId, spender, amount } = approval
      return { send: hubCall(hub.endpoint.client, 'approve', [account, chainId, spender, amount]) }
    },
    next: (_task, receipt) => onSuccess(receipt),
    funds: ({ approval }) => approval.account,
  }
}

/** The origin of the oldest change to an allowance that is not final on the hub. */
export function firstUncopied(
  tasks: TaskList,
  { account, chainId, spender }: Omit<Approval, 'amount'>,
): string | undefined {
  return tasks
    .list('approve')
    .find(
      ({ approval }) =>
        approval.account === account &&
        approval.chainId === chainId &&
        approval.spender === spender,
    )?.origin
}

function isCredit({ logs }: TransactionReceipt): boolean {
  return parseEventLogs({ abi: yarHubAbi, eventName: 'Deposit', logs }).length > 0
}

function inYarCoin({ hub, clients }: StageContext, { chainId, token, amount }: Deposit): bigint {
  const { chain } = getChainClient(clients, chainId)
  const priced = getChainSettings(chain).yar?.feeToken?.address ?? zeroAddress
  if (!isAddressEqual(token, priced))
    throw new Error(`${chain.name} takes deposits in ${token}, but its settings price ${priced}.`)
  return convert(amount, feeCurrencyOf(chain), coinOf(hub.endpoint.chain), 'down')
}
