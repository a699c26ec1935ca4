import { parseEther, zeroHash } from 'viem'
import { describe, expect, test } from 'vitest'
import {
  buildYarTx,
  hashYarTx,
  sendYarText,
  writeYarContract,
  yarMessengerAbi,
} from '../../sdk/index.ts'
import { systemAccount } from '../../worker/network/accounts.ts'
import { newcomer, relayerAccount, setUpYar } from './setup.ts'

const {
  devnet,
  alpha,
  beta,
  gamma,
  yar,
  wallet,
  at,
  hub,
  request,
  response,
  settled,
  messageIn,
  balanceOf,
} = await setUpYar()
const [alice, mallory] = devnet.accounts
const yarTx = buildYarTx({
  initialChainId: alpha.id,
  sender: alice.address,
  targetChainId: beta.id,
  target: newcomer,
})
const relayed = hub(relayerAccount)

describe('YarRequest', () => {
  test('checks a send in the documented order', async () => {
    const send = (change) => request(alpha).write.send([{ ...yarTx, ...change }])
    const backwards = { initialChainId: BigInt(beta.id), targetChainId: BigInt(alpha.id) }
    await expect(send({ ...backwards, sender: mallory.address })).rejects.toThrow('sender!')
    await expect(send(backwards)).rejects.toThrow('initialChainId!')
    await expect(send({ targetChainId: BigInt(alpha.id) })).rejects.toThrow('targetChainId!')
    await expect(send({ data: `0x${'00'.repeat(16_385)}` })).rejects.toThrow('data!')
    await expect(request(alpha).write.deposit([2n], { value: 1n })).rejects.toThrow('amount!')
  })

  test('numbers sends itself', async () => {
    const first = await messageIn(request(alpha).write.send([{ ...yarTx, _nonce: 9n }]))
    const { result } = await request(alpha).simulate.send([yarTx], { account: alice })
    expect([first.yarTx._nonce, result._nonce]).toEqual([0n, 1n])
  })

  test('a YarTX for a chain that nobody serves waits, and says so', async () => {
    const lost = await settled(
      messageIn(request(alpha).write.send([{ ...yarTx, targetChainId: 999n }])),
    )
    expect(lost).toMatchObject({
      status: 'WAIT_FOR_PAY',
      waitingFor: { reason: 'unknownDestination', chainId: 999n },
    })
  })
})

test('YarResponse delivers for the relayer alone, once, on the right chain', async () => {
  const deliver = (chain, account, value) =>
    response(chain, account).write.deliver([yarTx], { value })
  await expect(deliver(beta, mallory)).rejects.toThrow('only relayer!')
  await expect(deliver(beta, relayerAccount, 1n)).rejects.toThrow('msg.value!')
  await expect(deliver(gamma, relayerAccount)).rejects.toThrow('targetChainId!')
  await deliver(beta, relayerAccount)
  await expect(deliver(beta, relayerAccount)).rejects.toThrow('already delivered!')
})

describe('YarHub', () => {
  test.each([
    ['deposit', [mallory.address, 0n]],
    ['depositOnce', [zeroHash, mallory.address]],
    ['approve', [alice.address, 1n, mallory.address, 1n]],
    ['createTransaction', [yarTx, zeroHash]],
    ['createApprovedTransaction', [yarTx, zeroHash]],
    ['executeTransaction', [yarTx, 0n]],
    ['completeTransaction', [yarTx, zeroHash, 0n]],
    ['rejectTransaction', [yarTx, zeroHash, 0n]],
    ['withdrawFees', [0n]],
    ['setFeesRatio', [0n]],
  ])('refuses a stranger’s %s', async (name, args) => {
    await expect(hub(mallory).write[name](args)).rejects.toThrow('only relayer!')
  })

  test('credits only what coin backs, and a deposit only once', async () => {
    await expect(relayed.write.deposit([alice.address, 5n])).rejects.toThrow('not backed!')
    await wallet(yar).sendTransaction({ to: relayed.address, value: 5n })
    await relayed.write.deposit([alice.address, 5n])
    await relayed.write.depositOnce([zeroHash, alice.address], { value: 2n })
    await expect(
      relayed.write.depositOnce([zeroHash, alice.address], { value: 2n }),
    ).rejects.toThrow('already credited!')
    expect(await relayed.read.deposits([alice.address])).toBe(7n)
  })

  test('moves a YarTX forward only, and never takes more than it locked', async () => {
    const { write, read } = relayed
    const byApp = { ...yarTx, sender: mallory.address }
    await write.deposit([alice.address, 100n], { value: 100n })
    await expect(write.executeTransaction([byApp, 1n])).rejects.toThrow('only WaitForPay!')
    await write.createTransaction([byApp, zeroHash])
    await expect(write.completeTransaction([byApp, zeroHash, 0n])).rejects.toThrow(
      'only on progress can updated!',
    )
    await expect(write.executeTransaction([byApp, 101n])).rejects.toThrow('feeTokensToLock!')
    await expect(write.executeTransaction([byApp, 40n])).rejects.toThrow('deposit allowance!')
    await write.approve([alice.address, BigInt(alpha.id), mallory.address, 40n])
    await write.executeTransaction([byApp, 40n])
    expect(await read.totalLockedFees()).toBe(40n)

    await write.rejectTransaction([byApp, zeroHash, 70n])
    await expect(write.createTransaction([byApp, zeroHash])).rejects.toThrow('already exists!')
    await expect(write.completeTransaction([byApp, zeroHash, 0n])).rejects.toThrow(
      'only on progress can updated!',
    )
    expect((await read.wrappedYarTXs([hashYarTx(byApp)])).slice(1, 4)).toEqual([4, 40n, 40n])
    await expect(write.withdrawFees([41n])).rejects.toThrow('amount!')
    await write.withdrawFees([40n])
    expect([await read.deposits([alice.address]), await balanceOf(yar, relayed.address)]).toEqual([
      60n,
      60n,
    ])
  })

  test('has a fee ratio of at most 100%, which the relayer then charges', async () => {
    await expect(relayed.write.setFeesRatio([10_001n])).rejects.toThrow('feesRatio!')
    await relayed.write.setFeesRatio([10_000n])
    const hash = request(alpha).write.depositAndSend(
      [{ ...yarTx, value: parseEther('1') }, parseEther('1')],
      { value: parseEther('1') },
    )
    const { fees } = await settled(messageIn(hash))
    expect(fees.used / parseEther('1')).toBe(1200n)
    expect(await relayed.read.earnedFees()).toBe(fees.used / 2n)
  })
})

describe('an app', () => {
  const { address } = beta.contracts.yarMessenger
  const forgery = {
    address,
    abi: yarMessengerAbi,
    functionName: 'receiveMessage',
    args: [alice.address, newcomer, 'forged'],
  }

  test('refuses a stranger who poses as YarResponse or as its peer', async () => {
    await expect(wallet(beta, mallory).writeContract(forgery)).rejects.toThrow(
      'YarAppNotYarResponse',
    )
    const { revert } = await settled(
      writeYarContract(wallet(alpha, mallory), { ...forgery, targetChain: beta }),
    )
    expect(revert).toMatchObject({
      errorName: 'YarAppNotPeer',
      args: [BigInt(alpha.id), mallory.address],
    })
  })

  test('takes a new peer from its owner alone, and then refuses the old one', async () => {
    const setPeer = (account) =>
      at(beta, address, yarMessengerAbi, account).write.setPeer([BigInt(alpha.id), alice.address])
    await expect(setPeer(mallory)).rejects.toThrow('OwnableUnauthorizedAccount')
    await setPeer(systemAccount('admin'))
    const fromOld = await settled(
      sendYarText(wallet(alpha), { targetChain: beta, receiver: newcomer, text: '' }),
    )
    const fromNew = await settled(
      writeYarContract(wallet(alpha), { ...forgery, targetChain: beta }),
    )
    expect([fromOld.status, fromNew.status]).toEqual(['REJECTED', 'COMPLETED'])
  })
})
