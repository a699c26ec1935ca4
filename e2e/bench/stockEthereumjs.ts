import { createBlock } from '@ethereumjs/block'
import { createCustomCommon, Mainnet } from '@ethereumjs/common'
import { createTxFromRLP } from '@ethereumjs/tx'
import {
  Account,
  bigIntToHex,
  bytesToHex,
  createAddressFromString,
  hexToBytes,
} from '@ethereumjs/util'
import { buildBlock, createVM } from '@ethereumjs/vm'
import { chainId, sender } from './chainWork.ts'

/** ethereumjs as its documentation sets it up, behind the two methods that the work needs. */
export async function openStockEthereumjs() {
  const common = createCustomCommon({ chainId }, Mainnet, { hardfork: 'osaka' })
  const vm = await createVM({ common })
  await vm.stateManager.putAccount(
    createAddressFromString(sender.address),
    new Account(0n, 10n ** 22n),
  )
  let head = createBlock({ header: { gasLimit: 30_000_000n } }, { common })

  const methods = {
    async eth_sendRawTransactionSync(raw) {
      const blockOpts = { putBlockIntoBlockchain: false }
      const builder = await buildBlock(vm, { parentBlock: head, blockOpts })
      const result = await builder.addTransaction(createTxFromRLP(hexToBytes(raw), { common }))
      head = (await builder.build()).block
      return {
        status: bigIntToHex(BigInt(result.receipt.status)),
        blockNumber: bigIntToHex(head.header.number),
        gasUsed: bigIntToHex(result.totalGasSpent),
        contractAddress: result.createdAddress?.toString(),
        logs: result.receipt.logs.map(([, topics, data]) => ({
          topics: topics.map((topic) => bytesToHex(topic)),
          data: bytesToHex(data),
        })),
      }
    },
    async eth_call({ to, data, gas }) {
      await vm.stateManager.checkpoint()
      const { execResult } = await vm.evm.runCall({
        to: createAddressFromString(to),
        data: hexToBytes(data),
        gasLimit: BigInt(gas),
        block: head,
      })
      await vm.stateManager.revert()
      if (execResult.exceptionError) throw new Error(execResult.exceptionError.error)
      return bytesToHex(execResult.returnValue)
    },
  }
  return { request: ({ method, params }) => methods[method](...params), hasSyncSend: true }
}
