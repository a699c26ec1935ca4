// What only version 1's host and handler do, and the consensus client that both versions share.
import {
  concat,
  encodeAbiParameters,
  getAbiItem,
  slice,
  stringToHex,
  toFunctionSelector,
  toFunctionSignature,
  toHex,
  zeroAddress,
  zeroHash,
} from 'viem'
import { describe, expect, test } from 'vitest'
import { ismpHostAbi } from '../../sdk/index.ts'
import { mappingSlot } from '../../sdk/ismp/slots.ts'
import { version1 } from '../../sdk/ismp/version1.ts'
import { encodeSignedHeader, handoverDigest } from '../../worker/hub/consensus/votes.ts'
import { compileFile } from '../support/solidity.ts'
import { wireId } from './fixture.ts'
import { at, keys, playHub, stateMachine, vote } from './playedHub.ts'
import { eachFlipped, flip } from './proofs.ts'

const {
  net,
  errors,
  commitment,
  sign,
  outcome,
  attempt,
  update,
  send,
  deliveryOf,
  timeoutOf,
  incoming,
  deliveries,
  timeouts,
  terms,
} = playHub(1)

test.each([
  [{ from: '0x1234' }, 'InvalidAddressLength'],
  [{ source: stringToHex('SUBSTRATE-abcd'), from: '0x1234' }, 'ok'],
  [{ source: stringToHex('EVM-1x') }, 'MalformedMessage'],
  [{ source: stringToHex('ETH-1') }, 'MalformedMessage'],
  [{ nonce: 2n ** 56n }, 'MalformedMessage'],
])('a POST request with %o: %s', async (fields, expected) => {
  expect(await attempt('handlePostRequests', await deliveryOf([incoming(fields)]))).toBe(expected)
})

test('a response must be in time, and to a request of this host', async () => {
  const post = await deliveries.handlePostResponses()
  const foreign = (packet) => ({ ...packet, request: { ...packet.request, nonce: 99n } })
  const attemptWith = async (name, packet) => attempt(name, await deliveryOf([packet]))
  expect(await attemptWith('handlePostResponses', { ...post, timeoutTimestamp: 1n })).toBe(
    'MessageTimedOut',
  )
  expect(await attemptWith('handlePostResponses', foreign(post))).toBe('InvalidProof')
})

describe('fields cut another way keep their hash, and are refused', () => {
  test('a response passed off as its request, with a longer body', async () => {
    const packet = incoming()
    await send('handlePostRequests', await deliveryOf([packet]))
    const response = {
      kind: 'postResponse',
      request: packet.request,
      response: '0x03',
      timeoutTimestamp: 0n,
    }
    const disguised = incoming({
      ...packet.request,
      body: concat([packet.request.body, '0x03', toHex(0, { size: 8 })]),
    })
    expect(commitment(disguised)).toBe(commitment(response))
    expect(await attempt('handlePostRequests', await deliveryOf([disguised]))).toBe(
      'DuplicateMessage',
    )
  })

  test('a timeout whose deadline comes from its body', async () => {
    const body = concat([toHex(1, { size: 16 }), zeroAddress])
    const sent = await net.alpha.post(net.beta, { body })
    const { source, dest, nonce, from, to } = sent.request
    const longDest = concat([dest, toHex(nonce, { size: 8 }), toHex(0, { size: 8 }), from, to])
    const recut = {
      source,
      dest: longDest,
      nonce: 0n,
      timeoutTimestamp: 1n,
      from: zeroAddress,
      to: '0x',
      body: '0x',
    }
    const packet = { kind: 'postRequest', request: recut }
    expect(commitment(packet)).toBe(sent.id)
    expect(await attempt('handlePostRequestTimeouts', await timeoutOf([packet]))).toBe(
      'UnknownMessage',
    )
  })

  test('a GET response with a byte moved from a key to its value', async () => {
    const packet = await deliveries.handleGetResponses()
    const [{ key, value }] = packet.values
    const recut = {
      ...packet,
      values: [{ key: slice(key, 0, 51), value: concat([slice(key, 51), value]) }],
    }
    expect(commitment(recut)).toBe(commitment(packet))
    expect(await attempt('handleGetResponses', await deliveryOf([recut]))).toBe('MalformedMessage')
  })

  test('a response from a stranger who is named in the body', async () => {
    const { alpha } = net
    const stranger = alpha.client.account.address
    const packet = incoming({ body: stranger })
    await send('handlePostRequests', await deliveryOf([packet]))
    const { from, to } = packet.request
    const request = { ...packet.request, from: concat([from, to]), to: stranger, body: '0x' }
    const args = [{ request, response: '0x', timeout: 0n, fee: 0n, payer: stranger }]
    const call = {
      ...alpha.host,
      abi: version1.dispatchAbi('postResponse'),
      functionName: 'dispatch',
      args,
    }
    expect(await outcome(alpha.client.simulateContract(call))).toBe('InvalidAddressLength')
  })
})

describe('consensus', () => {
  test('more than two thirds must sign, each once, and no byte may change', async () => {
    const [a, b, c, d] = keys(0n)
    const signedBy = async (...members) => attempt(...update(await sign({}, { members })))
    expect(await signedBy(b, c, d)).toBe('ok')
    expect(await signedBy(a, b)).toBe('NotEnoughSignatures')
    expect(await signedBy(a, b, b)).toBe('UnknownSigner')
    expect(await signedBy(a, b, keys(1n)[0])).toBe('UnknownSigner')

    const signed = await sign()
    for (const position of [7, 40, 64])
      for (const signatures of eachFlipped(signed.signatures, position))
        expect(await attempt(...update({ ...signed, signatures }))).not.toBe('ok')
    expect(await attempt(...update({ ...signed, header: flip(signed.header) }))).toBe(
      'UnknownSigner',
    )
    expect(await attempt('handleConsensus', flip(update(signed)[1]))).toBe('NonCanonicalProof')
    expect(await send(...update(signed))).toEqual(['StateMachineUpdated'])
    expect(await attempt(...update(signed))).toBe('StaleHeight')
  })

  test('a set hands over to the next, and then has no say', async () => {
    const validators = keys(1n).map(({ address }) => address)
    const signatures = await vote(
      keys(0n).slice(1),
      handoverDigest({ stateMachine, setId: 0n }, validators),
    )
    const signed = await sign({}, { setId: 1n })
    expect(await attempt(...update(signed))).toBe('UnknownSigner')
    for (const changed of eachFlipped(signatures, 40))
      expect(await attempt(...update(signed, [{ validators, signatures: changed }]))).toBe(
        'UnknownSigner',
      )
    await send(...update(signed, [{ validators, signatures }]))
    expect(await attempt(...update(await sign()))).toBe('UnknownSigner')
  })

  test('a frozen or expired host takes no update', async () => {
    const { devnet, alpha } = net
    const call = update(await sign())
    await devnet.ismp.setHostFrozen({ chainId: alpha.id, status: 'incoming' })
    expect(await attempt(...call)).toBe('HostFrozen')
    await devnet.ismp.setHostFrozen({ chainId: alpha.id, status: 'none' })
    await devnet.increaseTime(86_400)
    await devnet.ismp.setPeriods({ chainId: alpha.id, on: 'host', unbondingPeriod: 86_400 })
    expect(await attempt(...call)).toBe('ConsensusClientExpired')
  })

  test('only rival headers are fraud, and only the fisherman vetoes', async () => {
    const first = encodeSignedHeader(await sign({ height: 9n }))
    const fraud = async (fields, signers?) => [
      'handleFraudProof',
      first,
      encodeSignedHeader(await sign(fields, signers)),
    ]
    expect(await attempt(...(await fraud({ height: 9n })))).toBe('HeadersDoNotConflict')
    expect(await attempt(...(await fraud({ height: 10n })))).toBe('HeadersDoNotConflict')
    expect(await attempt(...(await fraud({ height: 9n, timestamp: 2n }, { setId: 1n })))).toBe(
      'UnknownSigner',
    )
    expect(await send(...(await fraud({ height: 9n, timestamp: 2n })))).toEqual(['HostFrozen'])
    expect(await attempt('vetoStateCommitment', at(1n))).toBe('NotFisherman')
  })
})

describe('the host', () => {
  test('has every function of the published interface, and the handler its selectors', () => {
    const signatures = (abi) =>
      abi.filter(({ type }) => type === 'function').map(toFunctionSignature)
    const { IHost } = compileFile('node_modules/@hyperbridge/core/contracts/interfaces/IHost.sol')
    expect(signatures(ismpHostAbi)).toEqual(expect.arrayContaining(signatures(IHost.abi)))
    const selector = (name) => toFunctionSelector(getAbiItem({ abi: errors, name }))
    expect(
      ['hostParams', 'handleConsensus', ...Object.keys(deliveries), ...Object.keys(timeouts)].map(
        selector,
      ),
    ).toEqual([
      '0x2215364d',
      '0xbb1689be',
      '0x9d38eb35',
      '0x72becccd',
      '0xc96bdc16',
      '0x089b174c',
      '0x191c872b',
      '0xe407f86b',
    ])
  })

  test('keeps its mappings in upstream’s slots', async () => {
    const { alpha } = net
    const response = await timeouts.handlePostResponseTimeouts()
    const answered = await deliveries.handlePostResponses()
    const { proof } = await deliveryOf([answered]).then((message) =>
      send('handlePostResponses', message).then(() => message),
    )
    const word = async (slot, key, offset = 0n) =>
      BigInt(
        await alpha.client.getStorageAt({ ...alpha.host, slot: mappingSlot(slot, key, offset) }),
      )
    const requestId = ({ request }) => commitment({ kind: 'postRequest', request })
    const [hubId, height] = [4009n, proof.height.height].map((number) =>
      toHex(number, { size: 32 }),
    )

    expect(await word(0, requestId(answered), 1n)).toBe(BigInt(alpha.probe.address))
    expect(await word(1, response.id)).toBe(terms.fee)
    expect(await word(2, requestId(response))).toBe(BigInt(alpha.client.account.address))
    expect(await word(3, requestId(answered))).toBe(BigInt(commitment(answered)))
    expect(await word(4, requestId(response))).toBe(1n)
    expect(await word(mappingSlot(5, hubId), height)).toBe(1n)
    expect(await word(mappingSlot(6, hubId), height)).toBe(
      await alpha.readHost('consensusUpdateTime'),
    )
    expect(await word(7, hubId)).toBe(proof.height.height)
  })

  test('refuses strangers the functions of the handler, the admin and the manager', async () => {
    const { alpha } = net
    const empty = { timestamp: 0n, overlayRoot: zeroHash, stateRoot: zeroHash }
    for (const [functionName, ...args] of [
      ['dispatchIncoming', incoming().request, zeroAddress],
      ['dispatchTimeOut', incoming().request, { fee: 1n, sender: zeroAddress }, zeroHash],
      ['storeConsensusState', '0x'],
      ['storeConsensusUpdate', '0x', []],
      ['storeStateMachineCommitment', at(5n), empty],
      ['deleteStateMachineCommitment', at(5n), zeroAddress],
      ['commitmentView', at(5n)],
      ['setConsensusState', '0x', at(5n), empty],
      ['setFrozenState', 3],
      ['updateHostParams', await alpha.readHost('hostParams')],
      ['withdraw', { beneficiary: zeroAddress, amount: 0n, native: true }],
    ]) {
      const abi = ismpHostAbi.filter(
        (item) =>
          item.name === functionName &&
          (args[0].to ? item.inputs[0].components[4]?.name === 'to' : true),
      )
      expect(
        await outcome(alpha.client.simulateContract({ ...alpha.host, abi, functionName, args })),
        functionName,
      ).toBe('UnauthorizedAction')
    }
  })

  test('checks new parameters', async () => {
    const { alpha, beta } = net
    await alpha.post(beta)
    const params = await alpha.readHost('hostParams')
    const other = alpha.probe.address
    for (const [change, expected] of [
      [{}, 'ok'],
      [{ handler: other }, 'InvalidHandler'],
      [{ hostManager: other }, 'InvalidHostManager'],
      [{ consensusClient: other }, 'InvalidConsensusClient'],
      [{ hyperbridge: '0x' }, 'InvalidHyperbridgeId'],
      [{ stateMachines: [] }, 'InvalidStateMachinesLength'],
      [{ unStakingPeriod: 86_399n }, 'InvalidUnstakingPeriod'],
      [{ feeToken: other }, 'CannotChangeFeeToken'],
    ]) {
      const call = {
        ...alpha.host,
        account: params.admin,
        functionName: 'updateHostParams',
        args: [{ ...params, ...change }],
      }
      expect(await outcome(alpha.client.simulateContract(call))).toBe(expected)
    }
  })

  test('takes orders through its manager from the hub alone', async () => {
    const { alpha, beta } = net
    await alpha.post(beta)
    const params = await alpha.readHost('hostParams')
    const order = (action, name, value, source = stringToHex(stateMachine)) => {
      const body = concat([
        action,
        encodeAbiParameters(getAbiItem({ abi: ismpHostAbi, name }).inputs, [value]),
      ])
      return incoming({ source, to: params.hostManager, body })
    }
    const withdrawal = { beneficiary: beta.token.address, amount: 7n, native: false }
    const packets = [
      order('0x00', 'withdraw', withdrawal, wireId(beta)),
      order('0x00', 'withdraw', withdrawal),
      order('0x01', 'updateHostParams', { ...params, defaultTimeout: 5n }),
    ]
    expect(await send('handlePostRequests', await deliveryOf(packets))).toEqual([
      'HostWithdrawal',
      'PostRequestHandled',
      'HostParamsUpdated',
      'PostRequestHandled',
    ])
    expect(await alpha.balanceOf(withdrawal.beneficiary)).toBe(7n)
  })
})
