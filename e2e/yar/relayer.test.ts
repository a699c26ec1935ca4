import { custom, parseEther } from 'viem'
import { beforeEach, describe, expect, test } from 'vitest'
import {
  decodeRevert,
  getYarDeposit,
  quoteYarTx,
  sendYarText,
  sendYarTx,
  withdrawYar,
} from '../../sdk/index.ts'
import { ChainEndpoint } from '../../worker/relayer/chainEndpoint.ts'
import { YarRelayer } from '../../worker/relayer/yar/yarRelayer.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { newcomer, relayerAccount, setUpYar, useBaselineContracts } from './setup.ts'

const setup = await setUpYar()
const {
  devnet,
  alpha,
  beta,
  gamma,
  yar,
  wallet,
  node,
  hub,
  request,
  response,
  deploy,
  settled,
  statusOf,
  messageIn,
  balanceOf,
} = setup
const [, bob] = devnet.accounts
const oneCoin = { targetChain: beta, target: newcomer, value: parseEther('1') }
const receiver = await deploy(beta, 'Targets', 'Receiver')
const stalls = async () => (await devnet.relayers.list()).find(({ name }) => name === 'yar').stalls

/** A relayer of the test's own. `onRequest` sees each of its requests first, and may throw. */
function openRelayer(store, onRequest = () => {}) {
  const endpoints = Object.values(devnet.chains).map((chain) => {
    const request = async (call) => {
      onRequest(chain, call)
      return devnet.provider(chain.id).request(call)
    }
    return new ChainEndpoint({
      chain,
      transport: custom({ request }, { retryCount: 0 }),
      mineWhenIdle: true,
    })
  })
  return YarRelayer.open({ account: relayerAccount, endpoints, store })
}

async function drain(relayer) {
  while (await relayer.step());
}

/** Steps the devnet's relayer until `isDone`. */
async function stepUntil(isDone) {
  while (!(await isDone())) expect(await devnet.relayers.step('yar')).toBe(true)
}

/** Reorgs away the newest transactions, unless they were dropped before. Else it mines a block. */
async function dropOrBury(client, dropped) {
  const { number: head } = await client.getBlock()
  const fresh = []
  for (const blockNumber of [head, head - 1n]) {
    const [hash] = (await client.getBlock({ blockNumber })).transactions
    if (!hash || dropped.has(hash)) break
    fresh.push(hash)
  }
  if (fresh.length === 0) return client.mine({ blocks: 1 })
  await client.request({ method: 'anvil_reorg', params: [fresh.length, []] })
  for (const hash of fresh) {
    dropped.add(hash)
    await client.dropTransaction({ hash })
  }
}

describe('on contracts with only the deployed selectors, and no guards', () => {
  beforeEach(() => useBaselineContracts(setup))

  /** One coin has arrived, and the hub charged one deposit for it. */
  async function expectDeliveredOnce(message) {
    const { status, fees } = await statusOf(message)
    expect(status).toBe('COMPLETED')
    expect(await balanceOf(beta, newcomer)).toBe(parseEther('1'))
    expect(await getYarDeposit(wallet(alpha))).toBe(parseEther('3000') - fees.used)
    expect(await balanceOf(yar, hub().address)).toBe(parseEther('3000'))
  }
  const send = () => sendYarTx(wallet(alpha), { ...oneCoin, deposit: parseEther('1') })

  test('the plain send, tracking, apps and withdrawals work', async () => {
    const { status, steps } = await settled(sendYarTx(wallet(alpha), oneCoin))
    expect(status).toBe('COMPLETED')
    expect(steps.filter((step) => step.chain === yar.id && step.transactionHash)).toHaveLength(3)
    await receiver.write.setPaused([true])
    const refused = await settled(
      sendYarTx(wallet(alpha), { ...oneCoin, target: receiver.address }),
    )
    expect(decodeRevert(refused.revert.data, receiver.abi).errorName).toBe('Paused')
    const text = await settled(
      sendYarText(wallet(alpha), { targetChain: beta, receiver: newcomer, text: 'hi' }),
    )
    expect(text.status).toBe('COMPLETED')
    await withdrawYar(wallet(yar))
    expect(await balanceOf(yar, hub().address)).toBe(await hub().read.feesBalance())
  })

  test('data that the hub cannot store is left alone', async () => {
    const { yarTx } = await quoteYarTx(wallet(alpha), oneCoin)
    const hash = request(alpha).write.send([{ ...yarTx, data: `0x${'00'.repeat(16_385)}` }])
    expect((await settled(messageIn(hash))).waitingFor.reason).toBe('dataTooLarge')
    expect(await stalls()).toEqual([])
  })

  test.each([
    ['right after each write', 0],
    ['right before each write', 1],
  ])('a crash %s repeats and loses nothing', async (_when, attemptsAfterWrite) => {
    await devnet.relayers.pause()
    const message = await send()
    const database = createMemoryStore()
    let lives = 0
    for (let hasCrashed = true; hasCrashed; lives++) {
      expect(lives).toBeLessThan(100)
      let attempts = 0
      const assertAlive = () => {
        hasCrashed = attempts > attemptsAfterWrite
        if (hasCrashed) throw new Error('crashed')
      }
      const write = async (batch) => {
        if (attempts++ === 0) await database.write(batch)
        assertAlive()
      }
      const relayer = await openRelayer({ ...database, write }, assertAlive)
      expect(attempts).toBe(0)
      await drain(relayer)
    }
    expect(lives).toBeGreaterThan(15)
    await expectDeliveredOnce(message)
    expect((await database.scan('')).map(([key]) => key)).toEqual([`cursor/${alpha.id}`])
  })

  test('a reorg of each of its transactions repeats and loses nothing', async () => {
    await devnet.relayers.pause()
    const message = await send()
    const dropped = new Set()
    // It mines its transactions to finality, so take its place there.
    const relayer = await openRelayer(createMemoryStore(), (chain, { method }) => {
      if (method === 'anvil_mine' && chain !== alpha) throw new Error('not now')
    })
    while ((await statusOf(message)).outcome === 'pending') {
      expect(await node(yar).getBlockNumber({ cacheTime: 0 })).toBeLessThan(100n)
      await relayer.step()
      for (const chain of [yar, beta]) await dropOrBury(node(chain), dropped)
    }
    // Backing, credit, creation, lock, delivery and completion.
    expect(dropped.size).toBe(6)
    await drain(relayer)
    await expectDeliveredOnce(message)
  })
})

test('a send that a reorg drops before it is final is never delivered or credited', async () => {
  await devnet.relayers.pause()
  const message = await sendYarTx(wallet(alpha), oneCoin)
  await node(alpha).setAutomine(false)
  await devnet.relayers.step('yar')
  await node(alpha).request({ method: 'anvil_rollback', params: [1] })
  await node(alpha).dropTransaction({ hash: message.transactionHash })
  await node(alpha).mine({ blocks: 5 })
  await devnet.relayers.resume()

  expect((await settled(message)).outcome).toBe('unknown')
  expect([await balanceOf(beta, newcomer), await getYarDeposit(wallet(alpha))]).toEqual([0n, 0n])
})

test('with mining stopped, the status names each block that it waits for', async () => {
  await devnet.relayers.pause()
  const message = await sendYarTx(wallet(alpha), oneCoin)
  const chains = new Map([alpha, beta, yar].map((chain) => [chain.id, chain]))
  for (const chain of chains.values()) await node(chain).setAutomine(false)
  await devnet.relayers.resume()

  const seen = new Set()
  for (let now = await settled(message); now.outcome === 'pending'; now = await settled(message)) {
    const { reason, chainId, blockNumber } = now.waitingFor
    seen.add(`${now.status} ${reason} ${chains.get(chainId).name}`)
    const blocks = blockNumber - (await node(chains.get(chainId)).getBlockNumber({ cacheTime: 0 }))
    expect(blocks).toBeGreaterThan(0n)
    await node(chains.get(chainId)).mine({ blocks: Number(blocks) })
  }
  expect([...seen]).toEqual([
    'SOURCE finality Alpha',
    'SOURCE_FINALIZED block YAR',
    'WAIT_FOR_PAY block YAR',
    'IN_PROGRESS finality YAR',
    'IN_PROGRESS block Beta',
    'IN_PROGRESS finality Beta',
    'IN_PROGRESS block YAR',
  ])
})

test('sends that share blocks, and funds for only one, each end once', async () => {
  const chains = [alpha, beta, yar]
  const { yarTx } = await quoteYarTx(wallet(alpha), oneCoin)
  for (const chain of chains) await node(chain).setAutomine(false)
  const value = parseEther('0.3')
  await request(alpha).write.depositAndSend([yarTx, value], { value })
  await request(alpha).write.send([yarTx])
  const mineAll = async () => {
    for (let round = 0; round < 6; round++) {
      for (const chain of chains) await node(chain).mine({ blocks: 3 })
      await devnet.settle()
    }
    return balanceOf(beta, newcomer)
  }

  expect(await mineAll()).toBe(parseEther('1'))
  await request(alpha).write.deposit([value], { value })
  expect(await mineAll()).toBe(parseEther('2'))
  expect(await stalls()).toEqual([])
})

test('a relayer whose transaction is dropped and whose coin is gone says so, and goes on after a refill', async () => {
  const { address } = relayerAccount
  await node(beta).setAutomine(false)
  const { message } = await settled(sendYarTx(wallet(alpha), oneCoin))
  await devnet.relayers.pause()
  const [hash] = (await node(beta).getBlock({ blockTag: 'pending' })).transactions
  await node(beta).dropTransaction({ hash })
  await node(beta).setBalance({ address, value: 0n })
  await node(beta).setAutomine(true)
  await devnet.relayers.resume()

  const second = await settled(sendYarTx(wallet(alpha, bob), oneCoin))
  const lack = { reason: 'relayerCoin', chainId: beta.id, relayer: address }
  expect(await statusOf(message)).toMatchObject({ status: 'IN_PROGRESS', waitingFor: lack })
  expect(second).toMatchObject({ status: 'WAIT_FOR_PAY', waitingFor: lack })
  expect((await stalls()).join()).toMatch(/lacks [\d.]+ BETA on Beta/)
  expect((await settled(sendYarTx(wallet(alpha), { ...oneCoin, targetChain: gamma }))).status).toBe(
    'COMPLETED',
  )

  await node(beta).setBalance({ address, value: parseEther('5') })
  await devnet.settle()
  expect(await balanceOf(beta, newcomer)).toBe(parseEther('2'))
  expect(await stalls()).toEqual([])
})

test('a relayer with no coin on the YAR chain says so', async () => {
  await node(yar).setBalance({ address: relayerAccount.address, value: 0n })
  const { message, waitingFor } = await settled(sendYarTx(wallet(alpha), oneCoin))
  expect(waitingFor).toMatchObject({ reason: 'relayerCoin', chainId: yar.id })

  // Enough for gas, but not to back the deposit.
  await node(yar).setBalance({ address: relayerAccount.address, value: parseEther('1') })
  expect((await settled(message)).waitingFor).toMatchObject({
    reason: 'relayerCoin',
    chainId: yar.id,
  })
  await node(yar).setBalance({ address: relayerAccount.address, value: parseEther('1000') })
  expect((await settled(message)).status).toBe('COMPLETED')
})

test.each(['SOURCE', 'IN_PROGRESS'])('a delivery by hand at %s is not repeated', async (status) => {
  await devnet.relayers.pause()
  const message = await sendYarTx(wallet(alpha), oneCoin)
  await stepUntil(async () => (await statusOf(message)).status === status)
  const transactionHash = await response(beta, relayerAccount).write.deliver([message.yarTx], {
    value: oneCoin.value,
  })
  await devnet.relayers.resume()

  expect(await settled(message)).toMatchObject({
    status: 'COMPLETED',
    delivery: { transactionHash },
  })
  expect(await node(beta).getTransactionCount(relayerAccount)).toBe(1)
})

describe('a relayer of its own', () => {
  beforeEach(() => devnet.relayers.pause())

  test('serves the other chains while one is down', async () => {
    const messages = [
      await sendYarTx(wallet(alpha), oneCoin),
      await sendYarTx(wallet(alpha), { ...oneCoin, targetChain: gamma }),
    ]
    const outcomes = async () =>
      (await Promise.all(messages.map(statusOf))).map(({ outcome }) => outcome)
    let isDown = true
    const relayer = await openRelayer(createMemoryStore(), (chain) => {
      if (isDown && chain === beta) throw new Error('Beta is down')
    })
    await drain(relayer)
    expect(await outcomes()).toEqual(['pending', 'delivered'])
    expect(relayer.stalls()).toEqual([expect.stringContaining('Beta is down')])
    isDown = false
    await drain(relayer)
    expect(await outcomes()).toEqual(['delivered', 'delivered'])
  })

  test('that lost its store repeats nothing on our contracts', async () => {
    await sendYarTx(wallet(alpha), oneCoin)
    await drain(await openRelayer(createMemoryStore()))
    const methods = []
    await drain(
      await openRelayer(createMemoryStore(), (_chain, { method }) => methods.push(method)),
    )
    expect(methods).not.toContain('eth_sendRawTransaction')
    expect(await balanceOf(beta, newcomer)).toBe(parseEther('1'))
  })

  test('is as cheap when idle after traffic, with unpaid messages waiting, and writes nothing', async () => {
    const database = createMemoryStore()
    const cost = { requests: 0, writes: 0 }
    const write = (batch) => {
      cost.writes++
      return database.write(batch)
    }
    const relayer = await openRelayer({ ...database, write }, () => cost.requests++)
    for (let i = 0; i < 3; i++) {
      await sendYarTx(wallet(alpha), oneCoin)
      await sendYarTx(wallet(alpha, bob), { ...oneCoin, deposit: 0n })
    }
    await drain(relayer)
    for (let i = 0; i < 3; i++) await relayer.step()

    Object.assign(cost, { requests: 0, writes: 0 })
    expect(await relayer.step()).toBe(false)
    // A height and a log query for each chain, at most.
    expect(cost.requests).toBeLessThanOrEqual(8)
    expect(cost.writes).toBe(0)
  })
})
