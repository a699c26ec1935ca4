// The runtime's consensus rules, through its JSON-RPC.
import { keccak256, stringify } from 'viem'
import { beforeEach, describe, expect, test } from 'vitest'
import {
  admin,
  clientFor,
  consensus,
  finalize,
  fishermen,
  freeze,
  handle,
  headerOf,
  hub,
  idOf,
  now,
  outcome,
  post,
  proven,
  setChallengePeriod,
  setNow,
  sign,
  signed,
  startAfresh,
} from '../../../e2e/ismp/playedChains.ts'
import { eachFlipped, flip } from '../../../e2e/ismp/proofs.ts'
import { systemAccount } from '../../network/accounts.ts'
import { validatorKeys } from '../../network/ismp/roles.ts'
import { hubStateMachine } from '../hub.ts'
import { encodeSignedHeader, handoverDigest } from './votes.ts'

beforeEach(startAfresh)

describe('consensus', () => {
  const latest = () => hub('ismp_queryStateMachineLatestHeight', 'EVM-1')

  test('more than two thirds must sign, each once, and no byte may change', async () => {
    const good = await sign('EVM-1', headerOf())
    const bad = [
      await sign('EVM-1', good.header, { seats: [0, 1] }),
      await sign('EVM-1', good.header, { seats: [0, 1, 1] }),
      await sign('EVM-2', good.header),
      { ...good, header: flip(good.header) },
      ...[7, 40, 64].flatMap((at) =>
        eachFlipped(good.signatures, at).map((signatures) => ({ ...good, signatures })),
      ),
    ]
    for (const signed of bad)
      expect(await handle(consensus('EVM-1', signed))).toBe('InvalidConsensusProof')
    const update = consensus('EVM-1', good)
    expect(await handle({ ...update, proof: flip(update.proof) })).toBe('InvalidConsensusProof')
    expect(await handle(consensus('EVM-9', good))).toBe('UnknownConsensusClient')
    expect(await handle(consensus('EVM-1', good))).toBe('ok')
    expect(await latest()).toBe(10n)
    expect(await handle(consensus('EVM-1', good))).toBe('InvalidConsensusProof')
  })

  test('a set hands over to the next, and then has no say', async () => {
    const keys = validatorKeys('EVM-1', systemAccount)
    const validators = keys(1n).map(({ address }) => address)
    const hash = handoverDigest({ stateMachine: 'EVM-1', setId: 0n }, validators)
    const signatures = await Promise.all(keys(0n).map((member) => member.sign({ hash })))
    const signed = await sign('EVM-1', headerOf(), { setId: 1n })
    for (const changed of eachFlipped(signatures, 40))
      expect(await handle(consensus('EVM-1', signed, [{ validators, signatures: changed }]))).toBe(
        'InvalidConsensusProof',
      )
    expect(await handle(consensus('EVM-1', signed, [{ validators, signatures }]))).toBe('ok')
    expect(await handle(consensus('EVM-1', await sign('EVM-1', headerOf())))).toBe(
      'InvalidConsensusProof',
    )
  })

  test('expiry stops updates alone, and an admin can start the client again', async () => {
    const message = await proven([post({ timeoutTimestamp: 0n })])
    expect(await signed(admin, 'create_consensus_client', clientFor('EVM-1'))).toBe(
      'DuplicateConsensusClient',
    )
    setNow(now + 5000n)
    const update = consensus('EVM-1', await sign('EVM-1', headerOf()))
    expect(await handle(update)).toBe('ConsensusClientExpired')
    expect(await handle(message)).toBe('ok')
    expect(await signed(admin, 'create_consensus_client', clientFor('EVM-1'))).toBe('ok')
    expect(await handle(update)).toBe('ok')
  })

  test('only two valid rival headers freeze a client', async () => {
    const first = await sign('EVM-1', headerOf({ height: 5n }))
    const rival = await sign('EVM-1', headerOf({ height: 5n, parentHash: keccak256('0x') }))
    const forged = eachFlipped(rival.signatures, 40).map((signatures) => ({ ...rival, signatures }))
    for (const second of [first, await sign('EVM-1', headerOf()), ...forged]) {
      const [a, b] = [first, second].map(encodeSignedHeader)
      expect(
        await handle({ type: 'fraudProof', consensusStateId: idOf('EVM-1'), first: a, second: b }),
      ).toBe('InvalidFraudProof')
    }
    await freeze('EVM-1')
    expect(await handle(consensus('EVM-1', first))).toBe('ConsensusClientFrozen')
  })

  test('an old header is taken by its ancestry', async () => {
    const headers = [headerOf({ height: 3n })]
    for (const height of [4n, 5n])
      headers.unshift(headerOf({ height, parentHash: keccak256(headers[0]) }))
    const ancestry = (headers) => handle({ type: 'ancestry', stateMachine: 'EVM-1', headers })
    expect(await ancestry(headers)).toBe('StateCommitmentNotFound')
    await handle(consensus('EVM-1', await sign('EVM-1', headers[0])))
    for (const changed of eachFlipped(headers))
      expect(await ancestry(changed)).toBe('InvalidAncestry')
    expect(await ancestry(headers)).toBe('ok')
    expect(
      await hub('ismp_queryStateMachineUpdateTime', { stateMachine: 'EVM-1', height: 3n }),
    ).toBe(now)
    expect(await latest()).toBe(5n)
  })

  test('two different fishermen erase a commitment', async () => {
    await finalize('EVM-1')
    const message = await proven([post()])
    const veto = (by) => signed(by, 'veto_state_commitment', { stateMachine: 'EVM-1', height: 11n })
    expect([await veto(admin), await veto(fishermen[0]), await veto(fishermen[0])]).toEqual([
      'BadOrigin',
      'ok',
      'DuplicateVeto',
    ])
    expect(await latest()).toBe(11n)
    expect(await veto(fishermen[1])).toBe('ok')
    expect(await latest()).toBe(10n)
    expect(await handle(message)).toBe('StateCommitmentNotFound')
  })

  test('admin calls refuse strangers, replays and other chains', async () => {
    expect(await setChallengePeriod('EVM-1', 9n, fishermen[0])).toBe('BadOrigin')
    expect(await signed(fishermen[0], 'create_consensus_client', clientFor('EVM-3'))).toBe(
      'BadOrigin',
    )
    expect(await signed(admin, 'constructor', {})).toBe('UnknownCall')
    const submit = async (stateMachine) => {
      const message = stringify({
        stateMachine,
        nonce: 0n,
        call: 'create_consensus_client',
        args: clientFor('EVM-3'),
      })
      return outcome(hub('ismp_submitSigned', message, await admin.signMessage({ message })))
    }
    expect([
      await submit('KUSAMA-1'),
      await submit(hubStateMachine),
      await submit(hubStateMachine),
    ]).toEqual(['BadOrigin', 'ok', 'BadNonce'])
  })
})
