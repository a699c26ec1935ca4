import { type Address, type Hex, parseAbi, type TransactionReceipt } from 'viem'
import { call, readContract } from 'viem/actions'
import { decodeRevert, findFailure, type Revert } from '../../actions/decodeRevert.ts'
import { findTransaction } from '../../actions/findReceipt.ts'
import { ifServed, isPassingFault } from '../../actions/isPassingFault.ts'
import { traceHalt } from '../../actions/traceHalt.ts'
import { getChainSettings } from '../../clients/chain.ts'
import type { ChainClient } from '../../clients/clients.ts'
import { insist, retry } from '../../clients/lag.ts'
import { yarErc20BridgeErrors } from '../../contracts/generated/apps.ts'
import { NodeBehindError } from '../../errors/network.ts'
import { responseContract } from '../contracts.ts'
import { deliveryCall, simulateDelivery } from '../fees/simulateDelivery.ts'
import type { YarTx } from '../yarTx.ts'

type Attempt = { account: Address; gas?: bigint | undefined; blockNumber?: bigint | undefined }

/** Knows the errors of `YarApp` and of our apps. */
function decodeDeliveryRevert(data: Hex): Revert {
  const refusals = parseAbi([
    'error ERC721InvalidReceiver(address)',
    'error ERC1155InvalidReceiver(address)',
  ])
  return decodeRevert(data, [...yarErc20BridgeErrors, ...refusals])
}

/** Why a delivery would fail now, given the data with which its simulation reverted. */
export async function explainRefusal(
  destination: ChainClient,
  yarTx: YarTx,
  data: Hex,
): Promise<Revert> {
  if (data !== '0x') return decodeDeliveryRevert(data)
  const response = responseContract(destination)
  const account = await readContract(destination, { ...response, functionName: 'relayer' })
  const gas = getChainSettings(destination.chain).yar?.maxDeliveryGas
  return (await findTargetHalt(destination, yarTx, { account, gas })) ?? decodeRevert(data)
}

/** Receipts hold no revert data, so this runs the delivery again. */
export async function replayRejection(
  destination: ChainClient,
  yarTx: YarTx,
  { transactionHash, blockNumber, from, gasUsed }: TransactionReceipt,
): Promise<Revert> {
  const sent = await insist([destination], () => findTransaction(destination, transactionHash))
  if (!sent) throw new NodeBehindError(destination.chain, `the transaction ${transactionHash}`)
  const { gas } = sent
  const request = deliveryCall(destination, yarTx)
  // Every halt burns all the gas that the target was given.
  const burned = gasUsed > (gas * 9n) / 10n && {
    data: '0x' as const,
    description: `used up its ${gas} gas: it ran out, or hit an invalid opcode`,
  }
  // Its own block has the right time. The one before has the state that later transactions changed.
  for (const at of [blockNumber, blockNumber - 1n]) {
    const attempt = { account: from, gas, blockNumber: at }
    const replay = await ifServed(
      retry(
        [destination],
        () => simulateDelivery(destination, { ...request, ...attempt }),
        isPassingFault,
      ),
    )
    if (!replay?.revertData) continue
    if (replay.revertData !== '0x') return decodeDeliveryRevert(replay.revertData)
    const halt = await findTargetHalt(destination, yarTx, attempt)
    if (halt?.halt === 'outOfGas') return { ...halt, description: `${halt.description} at ${gas}` }
    return halt ?? (burned || decodeRevert('0x'))
  }
  return (
    burned || { data: '0x', description: 'reverted for a reason that the node cannot reproduce' }
  )
}

/** YarResponse passes a halt on as a revert without data. */
async function findTargetHalt(
  destination: ChainClient,
  yarTx: YarTx,
  attempt: Attempt,
): Promise<Revert | undefined> {
  const traced = await traceHalt(destination, { ...deliveryCall(destination, yarTx), ...attempt })
  if (traced) return traced
  // A node that cannot trace still names the halt of a target that is called directly.
  const { address } = responseContract(destination)
  const { target: to, data, value } = yarTx
  const stateOverride = value ? [{ address, balance: value }] : undefined
  const direct = { ...attempt, account: address, to, data, value, stateOverride }
  const failure = await ifServed(
    call({ ...destination, ccipRead: false }, direct).then(
      () => undefined,
      (error: unknown) => findFailure(error) ?? Promise.reject(error),
    ),
  )
  return failure?.halt && failure
}
