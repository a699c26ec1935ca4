import { http } from 'viem'
import { startAnvil } from '../../support/anvil.ts'
import { token } from '../artifacts.ts'
import { chainId, compute, transfers } from '../chainWork.ts'

const engines = {
  async crossyard() {
    const devnet = await (await import('crossyard/devnet')).createDevnet()
    return { request: devnet.provider(chainId).request, hasSyncSend: true, settle: devnet.settle }
  },
  async anvil() {
    const { url } = await startAnvil({ chainId })
    return { request: http(url)({}).request, hasSyncSend: true }
  },
  ethereumjs: async () => (await import('../stockEthereumjs.ts')).openStockEthereumjs(),
  ganache: async () => (await import('../peers/ganache.js')).openGanache({ chainId }),
  hardhat: async () => (await import('../peers/hardhat.js')).openHardhat({ chainId }),
}

export async function run(_folder, work, engine) {
  return { transfers, compute }[work](await engines[engine](), token)
}
