import { createWalletClient, keccak256, parseEther, stringToHex, toHex, zeroAddress } from 'viem'
import { mainnet } from 'viem/chains'
import { expect, test } from 'vitest'
import {
  accountKey,
  claimIsmpTimeout,
  deliverIsmpMessage,
  dispatchGet,
  dispatchPost,
  dispatchPostResponse,
  fundIsmpMessage,
  ismpActions,
  quoteGet,
  quotePost,
  quotePostResponse,
} from '../../sdk/index.ts'
import { systemAccount } from '../../worker/network/accounts.ts'
import { shareNetwork, wireId } from './fixture.ts'

const net = shareNetwork()
const rate = 3n * 10n ** 15n
const fee = parseEther('1')
const bytes = (size) => toHex(1, { size })
const toBeta = (fields = {}) => ({
  targetChain: net.beta.chain,
  to: net.beta.probe.address,
  body: '0x01',
  ...fields,
})
const readBeta = (fields = {}) => ({
  targetChain: net.beta.chain,
  keys: [accountKey(zeroAddress)],
  ...fields,
})

async function changeParams({ client, host, readHost }, change) {
  const args = [{ ...(await readHost('hostParams')), ...change }]
  await client.writeContract({
    ...host,
    account: systemAccount('admin'),
    functionName: 'updateHostParams',
    args,
  })
}

/** What `send` takes from the first account, and the message that it makes. */
async function charged(side, send) {
  const before = await side.balanceOf(side.client.account.address)
  const result = await send()
  return [before - (await side.balanceOf(side.client.account.address)), result]
}

test('the host charges what the SDK and the published base contract quote', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause()
  const sender = alpha.client.account.address
  const payer = devnet.accounts[1].address
  const perByteFees = [{ stateIdHash: keccak256(wireId(beta)), perByteFee: 2n * rate }]
  await changeParams(alpha, { perByteFees })

  for (const [quote, dispatch, parameters, total, stored] of [
    [quotePost, dispatchPost, toBeta(), 64n * rate, { fee: 0n, sender }],
    [
      quotePost,
      dispatchPost,
      toBeta({ body: bytes(40), fee, payer }),
      80n * rate + fee,
      { fee, sender: payer },
    ],
    [quoteGet, dispatchGet, readBeta(), 32n * rate, { fee: 32n * rate, sender }],
    [
      quoteGet,
      dispatchGet,
      readBeta({ context: bytes(3), fee }),
      fee + 3n * rate,
      { fee: fee + 3n * rate, sender },
    ],
  ]) {
    const [paid, message] = await charged(alpha, () => dispatch(alpha.client, parameters))
    const quoted = await quote(alpha.client, parameters)
    expect([paid, quoted.inFeeToken.total]).toEqual([total, total])
    expect(quoted.inFeeToken.relayer).toBe(message.fee)
    expect(await alpha.readHost('requestCommitments', message.id)).toEqual(stored)
    const args = [{ ...message.request, timeout: 0n, fee: parameters.fee ?? 0n, payer }]
    const field = dispatch === dispatchPost ? 'to' : 'keys'
    const abi = alpha.probe.abi.filter(({ inputs }) =>
      inputs?.[0]?.components?.some(({ name }) => name === field),
    )
    expect(
      await alpha.client.readContract({ ...alpha.probe, abi, functionName: 'quoteNative', args }),
    ).toBe(quoted.inSourceCoin.total)
  }
})

test('native coin pays at the configured price, from a JSON-RPC account', async () => {
  const { devnet, alpha } = net
  const account = devnet.accounts[2].address
  const wallet = createWalletClient({
    account,
    chain: alpha.chain,
    transport: devnet.transport(alpha.id),
  }).extend(ismpActions)
  const quote = await wallet.quotePost(toBeta({ fee: parseEther('2.904') }))
  // Three dollars, with the coin at three thousand.
  const [feeToken, native] = [parseEther('3'), parseEther('0.001')]
  expect(quote).toEqual({
    inFeeToken: { protocol: parseEther('0.096'), relayer: parseEther('2.904'), total: feeToken },
    inSourceCoin: {
      protocol: parseEther('0.000032'),
      relayer: parseEther('0.000968'),
      total: native,
    },
  })

  const tokens = await alpha.balanceOf(account)
  const message = await wallet.dispatchPost(toBeta({ fee: parseEther('2.904'), payWith: 'native' }))
  expect((await alpha.client.getTransaction({ hash: message.transactionHash })).value).toBe(native)
  expect([await alpha.balanceOf(account), await alpha.balanceOf(alpha.host.address)]).toEqual([
    tokens,
    feeToken,
  ])
  expect(await alpha.client.getBalance(alpha.host)).toBe(0n)
  expect((await net.settled(message)).outcome).toBe('delivered')
})

test('funding raises the fee, a timeout refunds it to the payer, and a finished message takes none', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause()
  const payer = `0x${'11'.repeat(20)}`
  const message = await dispatchPost(alpha.client, toBeta({ fee, payer, timeout: 100 }))
  await devnet.ismp.setHostFrozen({ chainId: alpha.id, status: 'outgoing' })
  await expect(dispatchPost(alpha.client, toBeta())).rejects.toThrow('FrozenHost')
  await fundIsmpMessage(alpha.client, { message, amount: 5n })
  await fundIsmpMessage(alpha.client, { message, amount: 6n, payWith: 'native' })
  await expect(fundIsmpMessage(beta.client, { message, amount: 1n })).rejects.toMatchObject({
    name: 'WrongChainError',
  })

  await devnet.increaseTime(100)
  await claimIsmpTimeout(alpha.client, { message })
  expect([await alpha.balanceOf(payer), await alpha.balanceOf(alpha.host.address)]).toEqual([
    fee + 11n,
    32n * rate,
  ])
  await expect(fundIsmpMessage(alpha.client, { message, amount: 1n })).rejects.toThrow(
    'already timed out',
  )
  for (const [functionName, error] of [
    ['fundRequest', 'UnknownRequest'],
    ['fundResponse', 'UnknownResponse'],
  ])
    await expect(
      alpha.client.simulateContract({ ...alpha.host, functionName, args: [message.id, 0n] }),
    ).rejects.toThrow(error)
})

test('only the receiver of a delivered request answers it, once', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause()
  const message = await alpha.post(beta)
  const { address } = beta.probe
  await beta.client.impersonateAccount({ address })
  await beta.client.setBalance({ address, value: parseEther('1') })
  const receiver = createWalletClient({
    account: address,
    chain: beta.chain,
    transport: devnet.transport(beta.id),
  })
  const parameters = { request: message.request, response: stringToHex('pong'), fee }

  await expect(dispatchPostResponse(receiver, parameters)).rejects.toThrow('UnknownRequest')
  await deliverIsmpMessage(beta.client, { message })
  await expect(fundIsmpMessage(alpha.client, { message, amount: 1n })).rejects.toThrow(
    'already been delivered',
  )
  await expect(dispatchPostResponse(beta.client, parameters)).rejects.toThrow(
    'UnauthorizedResponse',
  )
  const response = await dispatchPostResponse(receiver, parameters)
  expect(await beta.balanceOf(beta.host.address)).toBe(
    (await quotePostResponse(receiver, parameters)).inFeeToken.total,
  )
  await expect(dispatchPostResponse(receiver, parameters)).rejects.toThrow('DuplicateResponse')

  await fundIsmpMessage(beta.client, { message: response, amount: 5n })
  expect((await beta.readHost('responseCommitments', response.id)).fee).toBe(fee + 5n)
})

test('a timeout is raised to the host’s minimum, which starts at zero', async () => {
  const { devnet, alpha } = net
  await devnet.relayers.pause()
  const lifetime = async (timeout) => {
    const { request } = await dispatchPost(alpha.client, toBeta({ timeout }))
    return (
      request.timeoutTimestamp &&
      request.timeoutTimestamp - (await alpha.client.getBlock()).timestamp
    )
  }
  expect(await lifetime(1)).toBe(1n)
  await changeParams(alpha, { defaultTimeout: 3600n })
  expect([await lifetime(1), await lifetime(4000), await lifetime(0)]).toEqual([3600n, 4000n, 0n])
})

test('reading a commitment costs its fee', async () => {
  const { alpha } = net
  await changeParams(alpha, { stateCommitmentFee: 9n })
  await alpha.client.writeContract({
    ...alpha.token,
    functionName: 'approve',
    args: [alpha.host.address, 9n],
  })
  const args = [{ stateMachineId: 4009n, height: 1n }]
  const [paid] = await charged(alpha, () =>
    alpha.client.writeContract({ ...alpha.host, functionName: 'stateMachineCommitment', args }),
  )
  expect(paid).toBe(9n)
})

test('what would strand a message is refused before anything is signed', async () => {
  const { alpha, beta } = net
  const head = await alpha.client.getBlockNumber({ cacheTime: 0 })
  for (const [dispatch, parameters, error] of [
    [dispatchPost, toBeta({ payer: zeroAddress }), { argument: 'payer' }],
    [dispatchPost, toBeta({ to: bytes(32) }), { argument: 'to' }],
    [dispatchPost, toBeta({ body: 'hello' }), { argument: 'body' }],
    [dispatchPost, toBeta({ timeout: -1 }), { argument: 'timeout' }],
    [dispatchPost, toBeta({ timeout: 1.5 }), { argument: 'timeout' }],
    [dispatchPost, toBeta({ payWith: 'gold' }), { argument: 'payWith' }],
    [dispatchPost, toBeta({ targetChain: undefined }), { argument: 'targetChain' }],
    [dispatchPost, toBeta({ targetChain: 5 }), { name: 'UnknownDestinationError' }],
    [
      dispatchPost,
      toBeta({ targetChain: mainnet, clients: [beta.client] }),
      { name: 'UnknownDestinationError' },
    ],
    [dispatchPost, toBeta({ fee: 2n ** 200n }), { name: 'InsufficientTokenBalanceError' }],
    [dispatchGet, readBeta({ keys: [bytes(20), bytes(21)] }), { argument: 'keys[1]' }],
    [dispatchGet, readBeta({ keys: [] }), { argument: 'keys' }],
  ])
    await expect(dispatch(alpha.client, parameters)).rejects.toMatchObject(error)
  expect(await alpha.client.getBlockNumber({ cacheTime: 0 })).toBe(head)
})
