import { createClient, custom, parseEther, toFunctionSelector } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { depositYar, getMessageStatus, sendYarTx } from '../../sdk/index.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { walletOf } from '../support/devnet.ts'

const readRecord = toFunctionSelector('wrappedYarTXs(bytes32)')

test('fees that are locked while a status is read do not show as a short deposit', async () => {
  const devnet = await createDevnet()
  onTestFinished(() => devnet.close())
  const { alpha, beta, yar } = devnet.chains
  const target = devnet.accounts[1].address
  const value = parseEther('1')
  const wallet = walletOf(devnet, alpha)
  const message = await sendYarTx(wallet, { targetChain: beta, target, value, deposit: 0n })
  await devnet.settle()
  const { waitingFor } = await getMessageStatus(devnet.clients, { message })
  expect(waitingFor.reason).toBe('deposit')

  // It is paid for and delivered right after the first read of the hub's record.
  let payment
  async function request(call) {
    const result = await devnet.provider(yar.id).request(call)
    if (call.params?.[0]?.data?.startsWith(readRecord)) {
      payment ??= depositYar(walletOf(devnet, yar), { amount: waitingFor.shortBy })
      await payment
      await devnet.settle()
    }
    return result
  }
  const hub = createClient({ chain: yar, transport: custom({ request }) })
  const status = await getMessageStatus([hub, ...devnet.clients], { message })
  expect(status.waitingFor).toBeUndefined()
  expect(status.outcome).toBe('delivered')
})
