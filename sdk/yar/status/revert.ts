import { type Hex, parseAbi, type TransactionReceipt } from 'viem'
import { getTransaction } from 'viem/actions'
import { decodeRevert, type Revert } from '../../actions/decodeRevert.ts'
import type { ChainClient } from '../../clients/clients.ts'
import { yarErc20BridgeErrors } from '../../contracts/generated/apps.ts'
import { deliveryCall, simulateDelivery } from '../fees/simulateDelivery.ts'
import type { YarTx } from '../yarTx.ts'

/** Knows the errors of `YarApp` and of our apps. */
export function decodeDeliveryRevert(data: Hex): Revert {
  const refusals = parseAbi([
    'error ERC721InvalidReceiver(address)',
    'error ERC1155InvalidReceiver(address)',
  ])
  return decodeRevert(data, [...yarErc20BridgeErrors, ...refusals])
}

/** Receipts hold no revert data, so this runs the delivery again. */
export async function replayRejection(
  destination: ChainClient,
  yarTx: YarTx,
  { transactionHash, blockNumber, from, gasUsed }: TransactionReceipt,
): Promise<Revert> {
  const { gas } = await getTransaction(destination, { hash: transactionHash })
  const request = { ...deliveryCall(destination, yarTx), account: from, gas }
  // Its own block has the right time. The one before has the state that later transactions changed.
  for (const at of [blockNumber, blockNumber - 1n]) {
    const replay = simulateDelivery(destination, { ...request, blockNumber: at })
    // A node may have pruned that state.
    const revertData = await replay.then(({ revertData }) => revertData).catch(() => undefined)
    if (revertData === '0x' && gasUsed > (gas * 9n) / 10n)
      return { data: revertData, description: `ran out of gas at ${gas}` }
    if (revertData) return decodeDeliveryRevert(revertData)
  }
  return { data: '0x', description: 'reverted for a reason that the node cannot reproduce' }
}
