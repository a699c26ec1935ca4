import { describe, expect, onTestFinished, test } from 'vitest'
import { createDevnet } from '../devnet/node.ts'

// Each of these would take minutes, so an interruption shows without a look at the clock.
const loop = { data: '0x5b5f56' }
const longWork = {
  'mining runs': [10, 'anvil_mine', [100_000]],
  'looping calls': [100, 'eth_call', [loop]],
  'looping estimates': [300, 'eth_estimateGas', [loop]],
  'looping simulations': [100, 'eth_simulateV1', [{ blockStateCalls: [{ calls: [loop] }] }]],
  'looping transactions': [300, 'eth_sendTransaction', [{ ...loop, gas: 16e6 }]],
}
const interrupted = { code: -32002, message: expect.stringContaining('interrupted') }

async function open() {
  const devnet = await createDevnet({ chains: { alpha: {} } })
  onTestFinished(() => devnet.close())
  const provider = devnet.provider(devnet.chains.alpha.id)
  const rpc = (method, params = []) => provider.request({ method, params })

  /** Resolves once the work is under way, with how its last request will end. */
  async function begin([count, method, params]) {
    const requests = Array.from({ length: count }, () =>
      rpc(method, params).catch((error) => error),
    )
    await rpc('eth_chainId')
    return { last: requests.at(-1) }
  }
  return { devnet, rpc, begin }
}

test.each(Object.keys(longWork))('close() interrupts %s', async (name) => {
  const { devnet, begin } = await open()
  const { last } = await begin(longWork[name])
  await devnet.close()
  expect(await last).toMatchObject(interrupted)
})

describe('during a mining run', () => {
  test.each([
    ['revert', (devnet) => devnet.snapshot()],
    ['reset', () => undefined],
    ['import', (devnet) => devnet.export()],
  ])('%s goes ahead, and the chain works afterwards', async (control, prepare) => {
    const { devnet, rpc, begin } = await open()
    const argument = await prepare(devnet)
    const { last } = await begin(longWork['mining runs'])
    await devnet[control](argument)
    expect(await last).toMatchObject(interrupted)
    await rpc('anvil_mine', [2])
    expect(await rpc('eth_blockNumber')).toBe('0x2')
  })
})

test.each(['close', 'reset'])('%s ends the wait for a receipt', async (control) => {
  const { devnet, rpc } = await open()
  await rpc('anvil_setAutomine', [false])
  const waiting = rpc('eth_sendTransactionSync', [{ data: '0x00' }, 600_000]).catch(
    (error) => error,
  )
  await expect.poll(() => rpc('txpool_status')).toMatchObject({ pending: '0x1' })
  await devnet[control]()
  expect(await waiting).toMatchObject(interrupted)
})
