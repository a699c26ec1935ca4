import { encodeFunctionData, erc20Abi, parseEther, parseUnits, zeroAddress } from 'viem'
import { describe, expect, test } from 'vitest'
import { yarRequestBytecode } from '../../sdk/contracts/generated/yar.ts'
import {
  approveYarTx,
  buildYarTx,
  callYarApp,
  depositYar,
  getYarAllowance,
  getYarDeposit,
  getYarInbox,
  quoteYarAppCall,
  quoteYarTx,
  sendYarText,
  sendYarTx,
  setYarAllowance,
  signYarPermit,
  submitYarPermit,
  withdrawYar,
  writeYarContract,
  yarMessengerAbi,
} from '../../sdk/index.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { newcomer, relayerAccount, setUpYar } from './setup.ts'

const setup = await setUpYar({ yar: { feeTokens: { gamma: { price: 0.5 } } } })
const {
  devnet,
  alpha,
  beta,
  gamma,
  yar,
  wallet,
  at,
  node,
  hub,
  request,
  deploy,
  settled,
  messageIn,
  balanceOf,
} = setup
const [alice, bob, mallory, deployer] = devnet.accounts
const messenger = alpha.contracts.yarMessenger.address
const greeting = {
  address: messenger,
  abi: yarMessengerAbi,
  functionName: 'sendTo',
  args: [BigInt(beta.id), newcomer, 'hello'],
}
const rallyOn = (chain) =>
  deploy(
    chain,
    'Targets',
    'Rally',
    [chain.contracts.yarRequest.address, chain.contracts.yarResponse.address],
    deployer,
  )
const [rally, rallyOnBeta] = [await rallyOn(alpha), await rallyOn(beta)]

const transactionsOf = (account) => devnet.client(alpha.id).getTransactionCount(account)
const allowance = () => getYarAllowance(wallet(alpha), { spender: messenger })
const inbox = async () => (await getYarInbox(devnet.client(beta.id), { receiver: newcomer })).texts
/** Bob sends, and Alice pays. */
const sponsored = buildYarTx({
  initialChainId: alpha.id,
  sender: bob.address,
  payer: alice.address,
  targetChainId: beta.id,
  target: newcomer,
  value: 5n,
})

async function fund(account = alice.address) {
  await depositYar(wallet(yar), { amount: parseEther('100'), to: account })
  await devnet.settle()
}

describe('deposits', () => {
  test('are converted at the configured prices, and can be withdrawn', async () => {
    await depositYar(wallet(alpha), { amount: parseEther('1') })
    await depositYar(wallet(beta, bob), { amount: parseEther('1'), to: alice.address })
    await devnet.settle()
    expect(await getYarDeposit(wallet(alpha))).toBe(parseEther('3600'))

    const before = await balanceOf(yar, alice.address)
    await withdrawYar(wallet(yar), { amount: parseEther('600') })
    await expect(withdrawYar(wallet(yar), { amount: parseEther('3001') })).rejects.toMatchObject({
      name: 'InsufficientYarDepositError',
    })
    await expect(withdrawYar(wallet(alpha))).rejects.toMatchObject({ name: 'WrongChainError' })
    await withdrawYar(wallet(yar))
    expect(Number((await balanceOf(yar, alice.address)) - before) / 1e18).toBeCloseTo(3600, 2)
    expect(await balanceOf(yar, hub().address)).toBe(0n)
  })

  test('in a six-decimal fee token are paid by the caller', async () => {
    const token = at(gamma, gamma.contracts.yarFeeToken.address, erc20Abi)
    await token.write.approve([request(gamma).address, 10n ** 12n])
    await depositYar(wallet(gamma, bob), { amount: parseUnits('10', 6), to: alice.address })
    await devnet.settle()
    expect(await getYarDeposit(wallet(alpha))).toBe(parseEther('5'))
    expect(await token.read.balanceOf([alice.address])).toBe(parseUnits('1000000', 6))
    expect(await token.read.balanceOf([relayerAccount.address])).toBe(parseUnits('10', 6))
    await expect(request(gamma).write.deposit([1n], { value: 1n })).rejects.toThrow('amount!')
  })

  test('in a fee token are topped up by sends and app calls', async () => {
    const send = { targetChain: beta, target: newcomer, value: parseEther('1') }
    expect((await quoteYarTx(wallet(gamma), send)).inFeeToken.value).toBe(parseUnits('1200', 6))
    await Promise.all([
      sendYarTx(wallet(gamma), send),
      sendYarTx(wallet(gamma), send),
      sendYarText(wallet(gamma), { targetChain: beta, receiver: newcomer, text: 'hi' }),
    ])
    await devnet.settle()
    expect(await balanceOf(beta, newcomer)).toBe(parseEther('2'))
    expect(await inbox()).toHaveLength(1)
  })

  test('in a token that keeps a part are credited what arrived', async () => {
    const token = await deploy(alpha, 'Tokens', 'TaxedToken')
    const { abi } = request(alpha)
    const hash = await wallet(alpha).deployContract({
      abi,
      bytecode: yarRequestBytecode,
      args: [bob.address, token.address],
    })
    const taxed = at(
      alpha,
      (await node(alpha).getTransactionReceipt({ hash })).contractAddress,
      abi,
    )
    await token.write.approve([taxed.address, 100n])
    await taxed.write.deposit([100n])
    expect((await taxed.getEvents.Deposit({ fromBlock: 0n }))[0].args.amount).toBe(90n)
  })

  test('a fee token for a chain that does not exist is refused', async () => {
    await expect(createDevnet({ yar: { feeTokens: { delta: {} } } })).rejects.toThrow(
      'yar.feeTokens.delta',
    )
  })
})

describe('an allowance', () => {
  test('that is short holds the YarTX until it is raised, and gets unused fees back', async () => {
    const waiting = await settled(callYarApp(wallet(alpha), { ...greeting, authorization: 'none' }))
    expect(waiting.waitingFor).toMatchObject({
      reason: 'allowance',
      spender: messenger,
      available: 0n,
    })

    await setYarAllowance(wallet(alpha), { spender: messenger, amount: parseEther('50') })
    const { fees } = await settled(waiting.message)
    expect(await allowance()).toBe(parseEther('50') - fees.used)
    expect(await inbox()).toMatchObject([
      { initialChainId: BigInt(alpha.id), sender: alice.address, text: 'hello' },
    ])
  })

  test('that is revoked during a delivery stays revoked', async () => {
    await node(beta).setAutomine(false)
    const { message, status } = await settled(callYarApp(wallet(alpha), greeting))
    expect(status).toBe('IN_PROGRESS')
    await setYarAllowance(wallet(alpha), { spender: messenger, amount: 0n })
    await devnet.settle()
    await node(beta).mine({ blocks: 3 })

    expect((await settled(message)).fees.returned).toBeGreaterThan(0n)
    expect(await allowance()).toBe(0n)
  })

  test('that is revoked before a send does not pay for it', async () => {
    await fund()
    await setYarAllowance(wallet(alpha), { spender: bob.address, amount: parseEther('50') })
    await devnet.settle()
    await devnet.relayers.pause()
    await setYarAllowance(wallet(alpha), { spender: bob.address, amount: parseEther('60') })
    await setYarAllowance(wallet(alpha), { spender: bob.address, amount: 0n })
    const message = await sendYarTx(wallet(alpha, bob), { yarTx: sponsored })
    await devnet.relayers.resume()
    expect((await settled(message)).waitingFor.reason).toBe('allowance')
  })

  test('is set by callYarApp for each of several calls on their way', async () => {
    await devnet.relayers.pause()
    await Promise.all([1, 2, 3].map(() => callYarApp(wallet(alpha), greeting)))
    await devnet.relayers.resume()
    await devnet.settle()
    expect(await inbox()).toHaveLength(3)
  })

  test('is needed: a stranger cannot spend another’s deposit', async () => {
    await fund()
    const theft = { ...sponsored, sender: mallory.address }
    const { waitingFor } = await settled(sendYarTx(wallet(alpha, mallory), { yarTx: theft }))
    expect(waitingFor.reason).toBe('allowance')
    await expect(
      request(alpha, mallory).write.send([{ ...theft, sender: alice.address }]),
    ).rejects.toThrow('sender!')
    await expect(request(alpha, mallory).write.approve([theft])).rejects.toThrow('only sender!')
    await expect(request(alpha, mallory).write.sendFrom([theft])).rejects.toThrow('not approved!')
    await expect(hub(mallory).write.withdraw([1n])).rejects.toThrow('amount!')
    expect(await getYarDeposit(wallet(alpha))).toBe(parseEther('100'))

    // Nor does a stranger's YarTX make the payer's own sends top up.
    await sendYarTx(wallet(alpha, mallory), { yarTx: { ...theft, value: parseEther('1') } })
    const own = sendYarTx(wallet(alpha), { targetChain: beta, target: newcomer, maxTopUp: 0n })
    expect((await settled(own)).status).toBe('COMPLETED')
  })
})

describe('a one-time approval', () => {
  test('pays for exactly that YarTX, once, with no allowance', async () => {
    await fund()
    await approveYarTx(wallet(alpha), { yarTx: sponsored })
    await expect(request(alpha, bob).write.sendFrom([{ ...sponsored, value: 6n }])).rejects.toThrow(
      'not approved!',
    )
    expect((await settled(sendYarTx(wallet(alpha, bob), { yarTx: sponsored }))).status).toBe(
      'COMPLETED',
    )
    await expect(request(alpha, bob).write.sendFrom([sponsored])).rejects.toThrow('not approved!')
    expect(await getYarAllowance(wallet(alpha), { spender: bob.address })).toBe(0n)
  })

  test('serves an app', async () => {
    const { status, message } = await settled(
      callYarApp(wallet(alpha), { ...greeting, authorization: 'approval' }),
    )
    expect([status, message.needsAllowance]).toEqual(['COMPLETED', false])
  })
})

describe('a permit', () => {
  test('is submitted by anyone, and cannot be replayed or altered', async () => {
    const permit = await signYarPermit(wallet(alpha), { yarTx: sponsored })
    const submit = (change) => submitYarPermit(wallet(alpha, mallory), { ...permit, ...change })
    await expect(submit({ yarTx: { ...sponsored, value: 6n } })).rejects.toThrow('signature!')
    await expect(submit({ signatureExpired: permit.signatureExpired + 1n })).rejects.toThrow(
      'signature!',
    )
    await expect(
      request(gamma).write.permit([sponsored, permit.signatureExpired, permit.signature]),
    ).rejects.toThrow('signature!')

    await submit()
    const hash = request(alpha, bob).write.sendFrom([sponsored], { value: parseEther('0.01') })
    expect((await settled(messageIn(hash))).status).toBe('COMPLETED')
    await expect(submit()).rejects.toThrow('signature!')
    expect(await transactionsOf(alice)).toBe(0)
  })

  test('from an ERC-1271 wallet counts only with its owner’s signature', async () => {
    const { address } = await deploy(alpha, 'Targets', 'SmartWallet')
    const yarTx = { ...sponsored, payer: address }
    await fund(address)
    const forged = await signYarPermit(wallet(alpha, mallory), { yarTx })
    await expect(submitYarPermit(wallet(alpha, bob), forged)).rejects.toThrow('signature!')
    await submitYarPermit(wallet(alpha, bob), await signYarPermit(wallet(alpha), { yarTx }))
    expect((await settled(sendYarTx(wallet(alpha, bob), { yarTx }))).status).toBe('COMPLETED')
  })

  test('from an account that has delegated its code by EIP-7702 counts with its own key', async () => {
    await node(alpha).setCode({ ...alice, bytecode: `0xef0100${messenger.slice(2)}` })
    const permit = await signYarPermit(wallet(alpha), { yarTx: sponsored })
    await submitYarPermit(wallet(alpha, bob), permit)
    expect(await request(alpha).read.nonces([alice.address])).toBe(1n)
  })

  test('expires by the chain’s clock', async () => {
    const permit = await signYarPermit(wallet(alpha), { yarTx: sponsored })
    const { signatureExpired, signature } = permit
    await devnet.increaseTime(3600)
    const expired = { name: 'YarPermitExpiredError' }
    await expect(submitYarPermit(wallet(alpha), permit)).rejects.toMatchObject(expired)
    await expect(
      signYarPermit(wallet(alpha), { yarTx: sponsored, signatureExpired }),
    ).rejects.toMatchObject(expired)
    await expect(
      request(alpha).write.permit([sponsored, signatureExpired, signature]),
    ).rejects.toThrow('signatureExpired!')
  })
})

describe('approveAndCallApp', () => {
  test('approves, deposits and sends in one transaction, as the user', async () => {
    await settled(
      sendYarText(wallet(alpha), { targetChain: beta, receiver: newcomer, text: 'héllo <b>' }),
    )
    expect(await inbox()).toMatchObject([{ sender: alice.address, text: 'héllo <b>' }])
    expect(await transactionsOf(alice)).toBe(1)
  })

  test('lets the app send no other YarTX', async () => {
    const { yarTx } = await quoteYarAppCall(wallet(alpha), greeting)
    const other = encodeFunctionData({ ...greeting, args: [BigInt(beta.id), newcomer, 'bye'] })
    await expect(request(alpha).write.approveAndCallApp([other, yarTx])).rejects.toThrow(
      'not approved!',
    )
  })

  test('names the user to the called app alone, and only during the call', async () => {
    const other = await rallyOn(alpha)
    const data = encodeFunctionData({
      abi: rally.abi,
      functionName: 'revealUser',
      args: [other.address],
    })
    const asApp = at(alpha, request(alpha).address, [...request(alpha).abi, ...rally.abi])
    await expect(
      asApp.write.approveAndCallApp([data, { ...sponsored, sender: rally.address }]),
    ).rejects.toThrow(`(${alice.address}, ${zeroAddress})`)
    expect(await rally.read.askForPayer()).toBe(zeroAddress)
  })

  test('cannot call YarRequest or its fee token', async () => {
    const token = gamma.contracts.yarFeeToken.address
    await at(gamma, token, erc20Abi).write.approve([request(gamma).address, 100n])
    const pull = encodeFunctionData({
      abi: erc20Abi,
      functionName: 'transferFrom',
      args: [alice.address, mallory.address, 100n],
    })
    for (const sender of [token, request(gamma).address]) {
      const yarTx = { ...sponsored, sender, payer: mallory.address }
      await expect(request(gamma, mallory).write.approveAndCallApp([pull, yarTx])).rejects.toThrow(
        'app!',
      )
    }
  })
})

describe('an app', () => {
  const serve = {
    address: rally.address,
    abi: rally.abi,
    functionName: 'serve',
    args: [BigInt(beta.id), 3n],
  }

  test('is quoted by simulating the call', async () => {
    const { yarTx, inYarCoin } = await quoteYarAppCall(devnet.client(alpha.id), {
      ...serve,
      account: alice.address,
    })
    expect(yarTx).toMatchObject({
      sender: rally.address,
      payer: alice.address,
      target: rallyOnBeta.address,
    })
    expect(inYarCoin.gas).toBeGreaterThan(0n)
    const silent = { ...serve, functionName: 'serveSilently', args: [BigInt(beta.id)] }
    await expect(quoteYarAppCall(wallet(alpha), silent)).rejects.toMatchObject({
      name: 'NoYarTxError',
    })
    await expect(
      quoteYarAppCall(wallet(alpha), { ...serve, args: [BigInt(alpha.id), 0n] }),
    ).rejects.toThrow('targetChainId!')
  })

  test('is refused if either end has no contract', async () => {
    await expect(callYarApp(wallet(alpha), { ...serve, address: alice.address })).rejects.toThrow(
      `there is no contract at ${alice.address} on Alpha`,
    )
    const toNoPeer = { ...serve, args: [BigInt(devnet.chains.yar.id), 0n] }
    await expect(callYarApp(wallet(alpha), toNoPeer)).rejects.toThrow(
      /on YAR, where there is no contract.*setPeer/s,
    )
    await expect(
      writeYarContract(wallet(alpha), { ...serve, address: alice.address, targetChain: beta }),
    ).rejects.toThrow('on Beta, where there is no contract')
  })

  test('may send while it is being delivered', async () => {
    await fund(rally.address)
    await settled(callYarApp(wallet(alpha), { ...serve, authorization: 'approveAndCall' }))
    expect([await rally.read.hits(), await rallyOnBeta.read.hits()]).toEqual([2n, 2n])
  })

  test('pages its inbox', async () => {
    for (const text of ['a', 'b', 'c'])
      await sendYarText(wallet(alpha), { targetChain: beta, receiver: alice.address, text })
    await devnet.settle()
    expect(await getYarInbox(wallet(beta), { offset: 1n, limit: 1n })).toMatchObject({
      texts: [{ text: 'b' }],
      total: 3n,
    })
    expect(await getYarInbox(wallet(beta), { offset: 9n })).toEqual({ texts: [], total: 3n })
  })
})
