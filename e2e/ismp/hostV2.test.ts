// What only version 2's host and handler do.
import {
  concat,
  encodeAbiParameters,
  encodeFunctionData,
  getAbiItem,
  getAddress,
  parseAbi,
  parseEther,
  stringToHex,
  toEventSelector,
  toFunctionSelector,
  toFunctionSignature,
  toHex,
  zeroAddress,
} from 'viem'
import { describe, expect, test } from 'vitest'
import { decodeRevert, findRevertData } from '../../sdk/actions/decodeRevert.ts'
import { iIsmpAppV2Abi } from '../../sdk/contracts/generated/ismp.ts'
import {
  accountKey,
  claimIsmpTimeout,
  dispatchGet,
  dispatchPost,
  dispatchPostResponse,
  fundIsmpMessage,
  ismpHandlerV2Abi,
  ismpHostV2Abi,
  quoteGet,
  quotePost,
  quotePostResponse,
} from '../../sdk/index.ts'
import { mappingSlot } from '../../sdk/ismp/slots.ts'
import { handoverDigest } from '../../worker/hub/consensus/votes.ts'
import { systemAccount } from '../../worker/network/accounts.ts'
import { compileFile } from '../support/solidity.ts'
import { at, keys, playHub, stateMachine, vote } from './playedHub.ts'

const hub = playHub(2)
const { net, commitment, sign, outcome, attempt, update, send, deliveryOf, incoming } = hub
const fee = 1_500_000n
const toBeta = (fields = {}) => ({
  targetChain: net.beta.chain,
  to: net.beta.probe.address,
  body: '0x01',
  keys: [accountKey(zeroAddress)],
  ...fields,
})
const encoded = (...call) => encodeFunctionData(hub.request(...call))

describe('is upstream’s', () => {
  const selectors = (abi, type) =>
    abi
      .filter((item) => item.type === type)
      .map((item) => toFunctionSelector(toFunctionSignature({ ...item, type: 'function' })))

  test('in its functions', () => {
    const published = (name) =>
      compileFile(`node_modules/@hyperbridge/core-v2/contracts/interfaces/${name}.sol`)[name].abi
    const [host, handler] = [ismpHostV2Abi, ismpHandlerV2Abi].map((abi) =>
      selectors(abi, 'function'),
    )
    expect(host).toEqual(expect.arrayContaining(selectors(published('IHost'), 'function')))
    expect(host).toEqual(
      expect.arrayContaining(['0xb8f3e8f5', '0x0175539c', '0xb9ea3289', '0x2215364d']),
    )
    expect(handler).toEqual(
      expect.arrayContaining([
        '0x68be3cf2',
        '0xbb1689be',
        '0x698b1267',
        '0xef7baa0b',
        '0x089b174c',
        '0x4130514b',
      ]),
    )
    expect(selectors(iIsmpAppV2Abi, 'function').sort()).toEqual([
      '0x0fee32ce',
      '0x50b9ac3a',
      '0xc3694a83',
      '0xf87238f3',
    ])
  })

  test('in its events, with their indexed fields', () => {
    const params =
      '(address,address,address,address,address,uint256,uint256,address,uint256[],bytes)'
    const upstream = parseAbi(
      [
        'PostRequestEvent(string, string, address indexed, bytes, uint256, uint256, bytes, uint256)',
        'GetRequestEvent(string, string, bytes, bytes[], uint256, uint256, uint256, bytes, uint256)',
        'PostRequestHandled(bytes32 indexed, address)',
        'GetRequestHandled(bytes32 indexed, address)',
        'PostRequestTimeoutHandled(bytes32 indexed, string)',
        'GetRequestTimeoutHandled(bytes32 indexed, string)',
        'RequestFunded(bytes32 indexed, uint256)',
        'StateMachineUpdated(string, uint256)',
        'StateCommitmentVetoed(string, uint256, (uint256,bytes32,bytes32), address indexed)',
        'HostFrozen(uint8)',
        `HostParamsUpdated(${params}, ${params})`,
        'HostWithdrawal(uint256, address, address)',
        'NewEpoch(uint256 indexed, address indexed)',
      ].map((event) => `event ${event}`),
    )
    const events = (abi) =>
      abi
        .filter(({ type }) => type === 'event')
        .map((event) => [
          event.name,
          toEventSelector(event),
          event.inputs.map(({ indexed }) => !!indexed),
        ])
        .sort()
    expect(events(ismpHostV2Abi)).toEqual(events(upstream))
  })

  test('in its errors', () => {
    const plain = (names) => names.split(/\s+/).map((name) => toFunctionSelector(`${name}()`))
    expect(selectors(ismpHostV2Abi, 'error')).toEqual(
      expect.arrayContaining(
        plain(`InvalidAddressLength UnknownRequest UnauthorizedAction InvalidHostManager InvalidHandler
          InvalidConsensusClient InvalidHyperbridgeId InvalidStateMachinesLength InvalidUnstakingPeriod
          WithdrawalFailed FrozenHost CannotChangeFeeToken`),
      ),
    )
    expect(selectors(ismpHandlerV2Abi, 'error')).toEqual(
      expect.arrayContaining([
        toFunctionSelector('BatchCallFailed(uint256,bytes)'),
        ...plain(`ConsensusClientExpired HostFrozen ChallengePeriodNotElapsed StateCommitmentNotFound
          InvalidMessageDestination MessageTimedOut MessageNotTimedOut DuplicateMessage UnknownMessage
          InvalidProof`),
      ]),
    )
  })

  test('in its slots', async () => {
    const { alpha } = net
    const [sent, received] = [await alpha.post(net.beta, { fee }), incoming()]
    const answer = await hub.deliveries.handleGetResponses()
    await send('handlePostRequests', await deliveryOf([received]))
    const message = await deliveryOf([answer])
    await send('handleGetResponses', message)
    const word = async (...place) =>
      BigInt(await alpha.client.getStorageAt({ ...alpha.host, slot: mappingSlot(...place) }))
    const relayer = BigInt(alpha.client.account.address)
    const getId = commitment({ kind: 'getRequest', request: answer.request })
    const { height } = message.proof.height
    const [hubKey, heightKey] = [4009n, height].map((number) => toHex(number, { size: 32 }))

    expect([await word(0, sent.id), await word(0, sent.id, 1n)]).toEqual([
      fee,
      BigInt(alpha.probe.address),
    ])
    expect(await word(1, commitment(received))).toBe(relayer)
    expect([await word(2, getId), await word(2, getId, 1n)]).toEqual([
      BigInt(commitment(answer)),
      relayer,
    ])
    expect(await word(mappingSlot(3, hubKey), heightKey)).toBe(1n)
    expect(await word(mappingSlot(4, hubKey), heightKey)).toBe(
      await alpha.readHost('consensusUpdateTime'),
    )
    expect(await word(5, hubKey)).toBe(height)

    const account = systemAccount('ismp-host-fisherman')
    await alpha.client.writeContract({ ...hub.request('vetoStateCommitment', at(height)), account })
    expect(await word(mappingSlot(6, hubKey), heightKey)).toBe(BigInt(account.address))
  })
})

describe('fees', () => {
  test('are the relayer’s alone, in a token of six decimals or in coin', async () => {
    const { devnet, alpha } = net
    const [sender, payer] = devnet.accounts.map(({ address }) => address)
    expect(await alpha.client.readContract({ ...alpha.token, functionName: 'decimals' })).toBe(6)
    const free = { protocol: 0n, relayer: 0n, total: 0n }
    expect(await quotePost(alpha.client, toBeta())).toEqual({
      inFeeToken: free,
      inSourceCoin: free,
    })
    // A dollar and a half, with the coin at three thousand.
    expect(await quoteGet(alpha.client, toBeta({ fee }))).toMatchObject({
      inFeeToken: { protocol: 0n, total: fee },
      inSourceCoin: { protocol: 0n, total: parseEther('0.0005') },
    })

    const before = await alpha.balanceOf(sender)
    await dispatchPost(alpha.client, toBeta({ payWith: 'native' }))
    await dispatchPost(alpha.client, toBeta({ fee, payWith: 'native' }))
    const post = await dispatchPost(alpha.client, toBeta({ fee, payer }))
    expect(before - (await alpha.balanceOf(sender))).toBe(fee)
    expect(await alpha.balanceOf(alpha.host.address)).toBe(2n * fee)
    expect(await alpha.readHost('requestCommitments', post.id)).toEqual({ fee, sender: payer })
    const get = await alpha.get(net.beta, { fee, payer })
    expect(await alpha.readHost('requestCommitments', get.id)).toEqual({
      fee,
      sender: getAddress(alpha.probe.address),
    })
  })

  test('of a GET go to whoever delivers it, once its callback succeeds', async () => {
    const { alpha } = net
    const message = await alpha.get(net.beta, { fee })
    await fundIsmpMessage(alpha.client, { message, amount: 5n })
    const delivery = await deliveryOf([
      { kind: 'getResponse', request: message.request, values: [] },
    ])
    const before = await alpha.balanceOf(alpha.client.account.address)
    const earned = async () => {
      await send('handleGetResponses', delivery)
      return (await alpha.balanceOf(alpha.client.account.address)) - before
    }
    await alpha.setMood('reverts')
    expect(await earned()).toBe(0n)
    await alpha.setMood('fine')
    expect(await earned()).toBe(fee + 5n)
  })

  test('cannot be raised while the host is frozen, and a timeout names who claimed it', async () => {
    const { devnet, alpha } = net
    const message = await alpha.post(net.beta, { timeout: 1n })
    await devnet.ismp.setHostFrozen({ chainId: alpha.id, status: 'outgoing' })
    await expect(fundIsmpMessage(alpha.client, { message, amount: 1n })).rejects.toThrow(
      'FrozenHost',
    )
    await expect(dispatchGet(alpha.client, toBeta())).rejects.toThrow('FrozenHost')
    await devnet.increaseTime(1)
    await claimIsmpTimeout(alpha.client, { message })
    expect(
      await alpha.client.readContract({ ...alpha.probe, functionName: 'timeoutRelayer' }),
    ).toBe(alpha.client.account.address)
  })
})

test('a POST response and a repeated key are refused before anything is signed', async () => {
  const { client } = net.alpha
  for (const action of [dispatchPostResponse, quotePostResponse])
    await expect(
      action(client, { request: incoming().request, response: '0x01' }),
    ).rejects.toMatchObject({
      name: 'IsmpVersionError',
      message: expect.stringMatching(/has no POST responses.*`ismp.version` to 1/s),
    })
  const key = accountKey(zeroAddress)
  await expect(dispatchGet(client, toBeta({ keys: [key, key] }))).rejects.toMatchObject({
    argument: 'keys',
  })
})

test('batchCall runs its calls for the sender, and one failure undoes them all', async () => {
  const { alpha } = net
  const packet = incoming()
  const delivery = encoded('handlePostRequests', await deliveryOf([packet]))
  const consensus = encoded(...update(await sign()))
  const error = await alpha.client
    .simulateContract(hub.request('batchCall', [consensus, delivery, delivery]))
    .catch((thrown) => thrown)
  expect(decodeRevert(findRevertData(error), hub.errors)).toMatchObject({
    errorName: 'BatchCallFailed',
    args: [2n, toFunctionSelector('DuplicateMessage()')],
  })

  // The second update brings no news, which is no failure.
  expect(await send('batchCall', [consensus, consensus, delivery])).toEqual([
    'StateMachineUpdated',
    'PostRequestHandled',
  ])
  expect(await alpha.readHost('requestReceipts', commitment(packet))).toBe(
    alpha.client.account.address,
  )
})

test('a new validator set starts an epoch, which is credited to its relayer', async () => {
  const { alpha } = net
  const validators = keys(1n).map(({ address }) => address)
  const signatures = await vote(keys(0n), handoverDigest({ stateMachine, setId: 0n }, validators))
  const next = async (...handovers) => send(...update(await sign({}, { setId: 1n }), handovers))
  expect(await next({ validators, signatures })).toEqual(['StateMachineUpdated', 'NewEpoch'])
  expect(await next()).toEqual(['StateMachineUpdated'])
  expect([await alpha.readHost('currentEpoch'), await alpha.readHost('relayerOf', 1n)]).toEqual([
    1n,
    alpha.client.account.address,
  ])
  expect(await attempt(...update(await sign()))).toBe('UnknownSigner')
})

test('the host is initialized once, and refuses strangers', async () => {
  const { alpha } = net
  const params = await alpha.readHost('hostParams')
  const call = (functionName, args, more = {}) =>
    outcome(alpha.client.simulateContract({ ...alpha.host, functionName, args, ...more }))
  const [{ request }, relayer] = [incoming(), zeroAddress]
  const answer = await hub.deliveries.handleGetResponses()
  const timeoutOf = (one) => [
    { request: one, relayer },
    { fee, sender: relayer },
    commitment(answer),
  ]
  const outcomes = [
    await call('initialize', [params], { account: params.admin }),
    await call('updateHostParams', [params]),
    await call('recordEpoch', [9n, relayer]),
    await call('withdraw', [{ beneficiary: relayer, amount: 0n, token: zeroAddress }]),
    await call('dispatchIncoming', [request, relayer]),
    await call('dispatchIncoming', [{ request: answer.request, values: answer.values }, relayer]),
  ]
  for (const [field, one] of [
    ['body', request],
    ['context', answer.request],
  ]) {
    const abi = ismpHostV2Abi.filter(
      (item) => item.name === 'dispatchTimeOut' && JSON.stringify(item).includes(`"${field}"`),
    )
    outcomes.push(await call('dispatchTimeOut', timeoutOf(one), { abi }))
  }
  expect(outcomes).toEqual(Array(8).fill('UnauthorizedAction'))
})

test('the manager withdraws a token or coin, and sets parameters', async () => {
  const { alpha, beta } = net
  await alpha.post(beta, { fee })
  await alpha.client.sendTransaction({ to: alpha.host.address, value: 9n })
  const params = await alpha.readHost('hostParams')
  const order = (action, name, value) => {
    const { inputs } = getAbiItem({ abi: ismpHostV2Abi, name })
    const body = concat([action, encodeAbiParameters(inputs, [value])])
    return incoming({ source: stringToHex(stateMachine), to: params.hostManager, body })
  }
  const address = `0x${'11'.repeat(20)}`
  const packets = [
    order('0x00', 'withdraw', { beneficiary: address, amount: 7n, token: alpha.token.address }),
    order('0x00', 'withdraw', { beneficiary: address, amount: 8n, token: zeroAddress }),
    order('0x01', 'updateHostParams', { ...params, challengePeriod: 5n }),
  ]
  await send('handlePostRequests', await deliveryOf(packets))
  expect([
    await alpha.balanceOf(address),
    await alpha.client.getBalance({ address }),
    await alpha.readHost('challengePeriod'),
  ]).toEqual([7n, 8n, 5n])
})
