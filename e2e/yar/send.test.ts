import { encodeFunctionData, parseEther, zeroAddress } from 'viem'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  decodeRevert,
  depositYar,
  getMessageStatus,
  getYarDeposit,
  quoteYarTx,
  sendYarTx,
  waitForMessage,
  writeYarContract,
  yarActions,
} from '../../sdk/index.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { walletOf } from '../support/devnet.ts'
import { newcomer, relayerAccount, setUpYar } from './setup.ts'

const {
  devnet,
  alpha,
  beta,
  gamma,
  yar,
  wallet,
  unlocked,
  node,
  hub,
  response,
  deploy,
  settled,
  statusOf,
  balanceOf,
} = await setUpYar()
const [alice] = devnet.accounts
const receiver = await deploy(beta, 'Targets', 'Receiver')
const oneCoin = { targetChain: beta, target: newcomer, value: parseEther('1') }
const call = (functionName, args, rest) =>
  writeYarContract(wallet(alpha), {
    targetChain: beta,
    address: receiver.address,
    abi: receiver.abi,
    functionName,
    args,
    ...rest,
  })

describe('a plain send', () => {
  test('arrives with no other step, and shows the evidence of each status', async () => {
    const message = await sendYarTx(wallet(alpha), oneCoin)
    const status = await waitForMessage(devnet.clients, { message })

    expect(await balanceOf(beta, newcomer)).toBe(parseEther('1'))
    expect(status).toMatchObject({ status: 'COMPLETED', outcome: 'delivered', message })
    expect(status.steps.map((step) => [step.status, step.chain])).toEqual([
      ['SOURCE', alpha.id],
      ['SOURCE_FINALIZED', alpha.id],
      ['WAIT_FOR_PAY', yar.id],
      ['IN_PROGRESS', yar.id],
      ['COMPLETED', yar.id],
    ])
    const [yarTx, ...rest] = await hub().read.wrappedYarTXs([message.id])
    const { locked, used } = status.fees
    expect(yarTx).toEqual(message.yarTx)
    expect(rest).toEqual([
      3,
      locked,
      used,
      message.transactionHash,
      status.delivery.transactionHash,
    ])
  })

  test('is charged the gas really spent, its value and 3%, and gets the rest back', async () => {
    const quote = await quoteYarTx(wallet(alpha), oneCoin)
    const { fees, delivery } = await settled(sendYarTx(wallet(alpha), oneCoin))

    const receipt = await devnet
      .client(beta.id)
      .getTransactionReceipt({ hash: delivery.transactionHash })
    const cost = (receipt.gasUsed * receipt.effectiveGasPrice + oneCoin.value) * 600n
    expect(fees.used).toBe((cost * 103n) / 100n)
    expect(await hub().read.earnedFees()).toBe((cost * 3n) / 100n)
    expect(await hub().read.feesBalance()).toBe(fees.used)
    expect(Number(quote.gas) / Number(receipt.gasUsed)).toBeCloseTo(1, 0)
    expect(quote.inYarCoin.value).toBe(parseEther('600'))
    expect(quote.inSourceCoin.value).toBe(parseEther('0.2'))
    // The top-up is rounded up to whole wei of a coin worth 3000.
    const credited = (await getYarDeposit(wallet(alpha))) + fees.used
    expect(credited - quote.inYarCoin.total).toBeGreaterThanOrEqual(0n)
    expect(credited - quote.inYarCoin.total).toBeLessThan(3000n)
  })

  test('works from a JSON-RPC account, through the decorator', async () => {
    const client = unlocked(alpha, alice.address).extend(yarActions)
    expect((await settled(client.sendYarTx(oneCoin))).status).toBe('COMPLETED')
    expect(await client.getYarDeposit()).toBeGreaterThan(0n)
  })

  test('goes to and from the YAR chain', async () => {
    await settled(sendYarTx(wallet(alpha), { ...oneCoin, targetChain: yar }))
    await settled(sendYarTx(wallet(yar), { ...oneCoin, targetChain: gamma.id }))
    expect(await balanceOf(yar, newcomer)).toBe(oneCoin.value)
    expect(await balanceOf(gamma, newcomer)).toBe(oneCoin.value)
  })

  test('takes a YarTX in the earlier layout, with its deposit', async () => {
    const route = { initialChainId: alpha.id, targetChainId: beta.id, target: newcomer, value: 5n }
    const yarTx = {
      ...route,
      sender: alice.address,
      app: alice.address,
      depositToYarAmount: parseEther('1'),
    }
    const { fees } = await settled(sendYarTx(wallet(alpha), { yarTx }))
    expect(await getYarDeposit(wallet(alpha))).toBe(parseEther('3000') - fees.used)
  })
})

describe('top-ups', () => {
  const coinOf = async ({ transactionHash: hash }) =>
    (await devnet.client(alpha.id).getTransaction({ hash })).value

  test('pay only what the deposit lacks, counting sends that are on their way', async () => {
    await depositYar(wallet(alpha), { amount: parseEther('0.3') })
    await devnet.settle()
    await devnet.relayers.pause()
    const { total } = (await quoteYarTx(wallet(alpha), oneCoin)).inSourceCoin
    const paid = []
    for (let i = 0; i < 3; i++) paid.push(await coinOf(await sendYarTx(wallet(alpha), oneCoin)))

    expect(paid[0]).toBe(0n)
    expect(Number(paid[1]) / Number(2n * total - parseEther('0.3'))).toBeCloseTo(1, 4)
    expect(Number(paid[2]) / Number(total)).toBeCloseTo(1, 4)
    await devnet.relayers.resume()
    await devnet.settle()
    expect(await balanceOf(beta, newcomer)).toBe(parseEther('3'))
  })

  test('count a deposit that is on its way', async () => {
    await devnet.relayers.pause()
    await depositYar(wallet(gamma), { amount: parseEther('5') })
    const send = () => sendYarTx(wallet(alpha), { ...oneCoin, maxTopUp: 0n })
    const message = await send()
    await expect(send()).rejects.toMatchObject({ name: 'YarTopUpLimitError' })
    await devnet.relayers.resume()
    expect((await settled(message)).outcome).toBe('delivered')
  })

  test('count what a send on its way has deposited beyond its needs', async () => {
    await devnet.relayers.pause()
    await sendYarTx(wallet(alpha), { ...oneCoin, deposit: parseEther('1') })
    const message = await sendYarTx(wallet(alpha), { ...oneCoin, maxTopUp: 0n })
    await devnet.relayers.resume()
    expect((await settled(message)).outcome).toBe('delivered')
  })

  test.each([
    ['pay for an older unpaid send that would take the money', '0.5', '1.5'],
    ['pass over an older unpaid send that could not', '50', '1'],
  ])('%s', async (_what, older, arrived) => {
    await settled(sendYarTx(wallet(alpha), { ...oneCoin, value: parseEther(older), deposit: 0n }))
    expect((await settled(sendYarTx(wallet(alpha), oneCoin))).outcome).toBe('delivered')
    expect(await balanceOf(beta, newcomer)).toBe(parseEther(arrived))
  })

  test('do not count the sends of another devnet', async () => {
    const other = await createDevnet()
    onTestFinished(() => other.close())
    const wallets = [wallet(alpha), walletOf(other, other.chains.alpha)]
    for (const each of wallets) await depositYar(each, { amount: parseEther('0.25') })
    await Promise.all([devnet.settle(), other.settle()])
    const send = { ...oneCoin, targetChain: beta.id, maxTopUp: 0n }
    const sent = await Promise.all(wallets.map((each) => sendYarTx(each, send)))
    expect(await coinOf(sent[0])).toBe(0n)
  })

  test('fund sends that are made at once, from two chains', async () => {
    await depositYar(wallet(alpha), { amount: parseEther('0.25') })
    await devnet.settle()
    await Promise.all(
      [alpha, gamma, alpha, gamma, alpha].map((chain) => sendYarTx(wallet(chain), oneCoin)),
    )
    await devnet.settle()
    expect(await balanceOf(beta, newcomer)).toBe(parseEther('5'))
  })

  test.each([
    ['go ahead', 140n, 'COMPLETED'],
    ['wait until it falls', 1000n, 'WAIT_FOR_PAY'],
  ])('%s when the gas price rises to %d%%', async (_what, percent, status) => {
    await devnet.relayers.pause()
    const { gasPrice } = await quoteYarTx(wallet(alpha), oneCoin)
    const message = await sendYarTx(wallet(alpha), oneCoin)
    const tip = await node(beta).estimateMaxPriorityFeePerGas()
    await node(beta).setNextBlockBaseFeePerGas({ baseFeePerGas: (gasPrice * percent) / 100n - tip })
    await node(beta).mine({ blocks: 1 })
    await devnet.relayers.resume()
    expect((await settled(message)).status).toBe(status)

    await node(beta).mine({ blocks: 40 })
    expect((await settled(message)).status).toBe('COMPLETED')
  })

  test('stop at the limit', async () => {
    const sending = sendYarTx(wallet(alpha), { ...oneCoin, maxTopUp: parseEther('0.2') })
    await expect(sending).rejects.toMatchObject({ name: 'YarTopUpLimitError' })
    expect(await devnet.client(alpha.id).getTransactionCount(alice)).toBe(0)
    expect(
      (await settled(sendYarTx(wallet(alpha), { ...oneCoin, maxTopUp: parseEther('0.21') })))
        .outcome,
    ).toBe('delivered')
  })

  test('can be left out: the status says what is short, and paying it is enough', async () => {
    const { message, status, waitingFor } = await settled(
      sendYarTx(wallet(alpha), { ...oneCoin, deposit: parseEther('0.1') }),
    )
    expect(status).toBe('WAIT_FOR_PAY')
    expect(waitingFor).toMatchObject({
      reason: 'deposit',
      payer: alice.address,
      available: parseEther('300'),
    })

    await depositYar(wallet(yar), { amount: waitingFor.shortBy })
    expect((await settled(message)).status).toBe('COMPLETED')
  })
})

describe('a contract call', () => {
  test('carries arguments and coin, and the target sees its YarTX only meanwhile', async () => {
    const { message } = await settled(call('add', [7n], { value: 9n }))
    expect(await receiver.read.total()).toBe(7n)
    expect(await balanceOf(beta, receiver.address)).toBe(9n)
    expect(await receiver.read.lastId()).toBe(message.id)
    expect(await response(beta).read.trustedYarTx()).toMatchObject({
      sender: zeroAddress,
      data: '0x',
    })
  })

  test('that reverts is rejected with the reason, is not charged its value, and holds up no other', async () => {
    await receiver.write.setPaused([true])
    const data = encodeFunctionData({ abi: receiver.abi, functionName: 'add', args: [7n] })
    const quote = await quoteYarTx(wallet(alpha), { ...oneCoin, target: receiver.address, data })
    const refused = await call('add', [7n], { value: parseEther('1') })
    const healthy = await settled(sendYarTx(wallet(alpha), oneCoin))
    await receiver.write.setPaused([false])

    const { status, outcome, revert, fees } = await settled(refused)
    expect([status, outcome, healthy.status]).toEqual(['REJECTED', 'rejected', 'COMPLETED'])
    expect(decodeRevert(revert.data, receiver.abi).description).toBe('Paused(7)')
    expect(quote.revert.data).toBe(revert.data)
    expect(fees.returned).toBeGreaterThan(parseEther('618'))
    expect(await receiver.read.total()).toBe(0n)
  })

  test('that begins to revert after its quote is rejected, and does not wait for more pay', async () => {
    await devnet.relayers.pause()
    const message = await call('add', [7n])
    await receiver.write.setPaused([true])
    await devnet.relayers.resume()
    const { revert } = await settled(message)
    expect(decodeRevert(revert.data, receiver.abi).errorName).toBe('Paused')
  })

  test('runs a costly receiver whose caller swallows failures', async () => {
    await settled(call('fillQuietly', [100n]))
    expect(await receiver.read.total()).toBe(100n)
  })

  test('gives a target the spare gas that it demands', async () => {
    expect((await settled(call('demandGas', [2_000_000n]))).status).toBe('COMPLETED')
  })

  test('that burns all its gas costs the relayer nothing', async () => {
    const { revert, fees, delivery } = await settled(call('burnGas', []))
    const receipt = await devnet
      .client(beta.id)
      .getTransactionReceipt({ hash: delivery.transactionHash })
    expect(revert.description).toMatch(/^ran out of gas/)
    expect(fees.used).toBeGreaterThan(receipt.gasUsed * receipt.effectiveGasPrice * 600n)
  })

  test.each([
    ['runInvalid', [], /^hit an invalid opcode$/],
    ['burnGas', [], /^ran out of gas/],
    ['divide', [0n], /Division or modulo by zero/],
  ])('to %s fails by name, whether or not the node traces', async (name, args, description) => {
    const value = name === 'runInvalid' ? 5n : 0n
    const { message } = await settled(call(name, args, { value }))
    const untraced = devnet.clients.map((client) => ({
      ...client,
      request: (args) =>
        client.request(args.method.startsWith('debug_') ? { method: 'absent' } : args),
    }))
    for (const clients of [devnet.clients, untraced]) {
      const quote = await quoteYarTx(wallet(alpha), { yarTx: message.yarTx, clients })
      expect(quote.revert.description).toMatch(description)
      expect((await getMessageStatus(clients, { message })).revert.description).toMatch(description)
    }
  })

  test('passes on no more than 4096 bytes of a revert', async () => {
    expect((await settled(call('failWith', [100_000n]))).revert.data).toHaveLength(2 + 2 * 4096)
  })

  test('may carry the most data that is allowed', async () => {
    const data = `0x${'ff'.repeat(16_384)}`
    expect((await settled(sendYarTx(wallet(alpha), { ...oneCoin, data }))).status).toBe('COMPLETED')
  })

  test('cannot make YarResponse deliver, or act as the relayer', async () => {
    const { yarTx } = await quoteYarTx(wallet(alpha), { ...oneCoin, value: 0n })
    const { address, abi } = response(beta)
    const nested = await settled(call('deliver', [yarTx], { address, abi }))
    const credit = await settled(
      call('deposit', [alice.address, 1n], {
        targetChain: yar,
        address: hub().address,
        abi: hub().abi,
      }),
    )
    expect([nested.revert.description, credit.revert.description]).toEqual([
      'only relayer!',
      'only relayer!',
    ])
  })
})

test.each([
  ['InvalidArgumentError', { targetChain: alpha }],
  ['InvalidArgumentError', { target: alice.address.replace('F', 'f') }],
  ['InvalidArgumentError', { value: -1n }],
  ['InvalidArgumentError', { maxTopUp: -1n }],
  ['InvalidArgumentError', { sender: relayerAccount.address }],
  ['UnknownDestinationError', { targetChain: 999 }],
  ['WrongChainError', { chain: gamma }],
  ['MissingClientError', { clients: [devnet.client(beta.id)] }],
])('bad input gets %s before anything is signed (case %#)', async (name, change) => {
  const account = { ...alice, signTransaction: vi.fn() }
  await expect(sendYarTx(wallet(alpha, account), { ...oneCoin, ...change })).rejects.toMatchObject({
    name,
  })
  expect(account.signTransaction).not.toHaveBeenCalled()
})

test('a message is unknown after a revert to before it', async () => {
  const before = await devnet.snapshot()
  const { message } = await settled(sendYarTx(wallet(alpha), oneCoin))
  await devnet.revert(before)
  await devnet.settle()
  expect(await statusOf(message)).toMatchObject({
    status: 'UNKNOWN',
    outcome: 'unknown',
    steps: [],
  })
  expect(await balanceOf(beta, newcomer)).toBe(0n)
})
