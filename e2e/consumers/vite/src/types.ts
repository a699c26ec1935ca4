// Checked by `tsc` against the packed declarations, and never run.
import { useQuery } from '@tanstack/react-query'
import {
  type IsmpMessageStatus,
  sendYarTx,
  waitForMessage,
  withdrawYar,
  writeYarContract,
  type YarMessageStatus,
} from 'crossyard'
import { getMessageStatusQueryOptions } from 'crossyard/query'
import {
  useAction,
  useBalances,
  useClients,
  useDispatchPost,
  useMessageHistory,
  useMessageStatus,
  useSendYarTx,
  useWriteYarContract,
  useYarQuote,
} from 'crossyard/react'
import { wagmiDevnet } from 'crossyard/wagmi'
import { erc20Abi, type Hash, type WalletClient } from 'viem'
import { config, devnet } from './config'
import { bob } from './network'

type Same<a, b> = (<t>() => t extends a ? 1 : 2) extends <t>() => t extends b ? 1 : 2 ? true : false
declare function typeOf<actual>(value: actual): { is<wanted>(proof: Same<actual, wanted>): void }

const { beta } = devnet.chains
const token = { targetChain: beta, address: bob, abi: erc20Abi } as const

export function chainKeys() {
  const { chains } = wagmiDevnet({ chains: { base: { id: 8453 } } }).devnet
  chains.base.contracts.yarRequest.address satisfies `0x${string}`
  chains.yar.contracts.yarHub.address satisfies `0x${string}`
  // @ts-expect-error The list replaces the default chains.
  chains.alpha
  config.connectors[0].selectAccount(bob)
}

export function useAbiInference(wallet: WalletClient) {
  writeYarContract(wallet, { ...token, functionName: 'transfer', args: [bob, 1n] })
  // @ts-expect-error The amount is a bigint.
  writeYarContract(wallet, { ...token, functionName: 'transfer', args: [bob, '1'] })

  const write = useWriteYarContract()
  write.mutate({ ...token, functionName: 'transfer', args: [bob, 1n], chainId: 31401 })
  // @ts-expect-error An argument is missing.
  write.mutate({ ...token, functionName: 'transfer', args: [bob] })
  // @ts-expect-error A view cannot be called across chains.
  write.mutateAsync({ ...token, functionName: 'balanceOf', args: [bob] })
  if (write.isSuccess) typeOf(write.data.protocol).is<'yar'>(true)

  const withdraw = useAction(withdrawYar)
  withdraw.mutate({ amount: 1n })
  // @ts-expect-error The amount is a bigint.
  withdraw.mutate({ amount: 1 })
  // @ts-expect-error The target is missing.
  useSendYarTx().mutate({ targetChain: beta })
}

export async function narrowsByMessage(wallet: WalletClient) {
  const message = await sendYarTx(wallet, { targetChain: beta, target: bob })
  const status = await waitForMessage(devnet.clients, { message })
  typeOf(status).is<YarMessageStatus>(true)
  // @ts-expect-error That is an ISMP status.
  status.status === 'HYPERBRIDGE_DELIVERED'
}

export function useStatusNarrowing(id: Hash) {
  const yar = useMessageStatus({ message: useSendYarTx().data }).data
  const ismp = useMessageStatus({ message: useDispatchPost().data }).data
  typeOf(yar).is<YarMessageStatus | undefined>(true)
  typeOf(ismp).is<IsmpMessageStatus | undefined>(true)
  if (yar?.waitingFor?.reason === 'deposit') typeOf(yar.waitingFor.shortBy).is<bigint>(true)

  const either = useQuery(getMessageStatusQueryOptions(useClients(), { id })).data
  if (either?.protocol === 'yar') typeOf(either).is<YarMessageStatus>(true)
  // @ts-expect-error Only a YarTX has fees.
  either?.fees

  const [listed] = useMessageHistory().data ?? []
  if (listed?.protocol === 'yar') typeOf(listed.yarTx.value).is<bigint>(true)
}

export function useSelect(target: `0x${string}` | undefined) {
  const select = { targetChain: beta, target }
  const total = useYarQuote({ ...select, query: { select: (quote) => quote.inYarCoin.total } })
  typeOf(total.data).is<bigint | undefined>(true)
  typeOf(useBalances({ query: { select: ({ deposit }) => `${deposit}` } }).data).is<
    string | undefined
  >(true)
}
