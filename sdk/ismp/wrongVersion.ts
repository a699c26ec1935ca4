import { type Address, zeroAddress } from 'viem'
import { call } from 'viem/actions'
import { findRevertData } from '../actions/decodeRevert.ts'
import type { ChainClient } from '../clients/clients.ts'
import type { IsmpWaitReason } from './status.ts'
import { type IsmpVersion, ismpVersions, versionOf } from './version.ts'

/**
 * Calls a callback whose selector differs between versions, as a stranger. An app that has it refuses
 * with a reason, and one that lacks it reverts with none. This also sees through a proxy.
 */
function hasCallback(client: ChainClient, to: Address, version: IsmpVersion): Promise<boolean> {
  const request = { source: '0x', dest: '0x', from: '0x', to: '0x', body: '0x' } as const
  const { data } = version.timeoutCallback(
    { kind: 'postRequest', request: { ...request, nonce: 0n, timeoutTimestamp: 0n } },
    zeroAddress,
  )
  return call(client, { to, data, account: zeroAddress, gas: 1_000_000n }).then(
    () => true,
    (error: unknown) => {
      const data = findRevertData(error)
      if (!data) throw error
      return data !== '0x'
    },
  )
}

/** Says so if an app was written for the version that its chain does not speak. */
export async function findWrongVersion(
  client: ChainClient,
  address: Address,
): Promise<IsmpWaitReason | undefined> {
  const spoken = versionOf(client.chain)
  const version = spoken.number === 1 ? 2 : 1
  if (await hasCallback(client, address, spoken)) return undefined
  if (!(await hasCallback(client, address, ismpVersions[version]))) return undefined
  const description = `${address} on ${client.chain.name} was written for ISMP version ${version}, but the network speaks version ${spoken.number}. Set \`ismp.version\` to ${version}.`
  return { reason: 'wrongVersion', description, address, version }
}
