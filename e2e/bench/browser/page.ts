import { wrap } from 'comlink'
import { createDevnet } from 'crossyard/devnet'
import { chainId, transfers } from '../chainWork.ts'
import { messages, networkOf } from '../messageWork.ts'

window.works = {
  async transfers({ token }) {
    const devnet = await createDevnet()
    const { request } = devnet.provider(chainId)
    return transfers({ request, hasSyncSend: true, settle: devnet.settle }, token)
  },
  stockTransfers({ token }) {
    const request = wrap(new Worker('/stockWorker.js', { type: 'module' }))
    return transfers({ request, hasSyncSend: true }, token)
  },
  messages: async ({ ping }) => messages(networkOf(await createDevnet()), ping),
}
