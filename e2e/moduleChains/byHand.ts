// What anyone can submit to a chain with modules, whatever the planner would advise.
import { zeroAddress } from 'viem'
import { buildHandling, follow, handleOn } from '../../sdk/ismp/relay/moduleChainSteps.ts'
import { NetworkView } from '../../sdk/ismp/relay/view.ts'

export const hubId = 'KUSAMA-4009'

/** Delivers `leaf` on a chain, or else times `message` out there, by the newest proof from `witness`. */
export async function submitProof(devnet, chain, witness, message, leaf) {
  const [account] = devnet.accounts
  const link = { chainId: chain.id, witness }
  const target = { minTimestamp: await devnet.now() }
  await follow(new NetworkView(devnet.clients), { type: 'follow', ...link, target }, account)

  const view = new NetworkView(devnet.clients)
  const followed = await devnet
    .client(chain.id)
    .request({ method: 'ismp_queryStateMachine', params: [witness] })
  const step = { type: 'handle', ...link, height: BigInt(followed?.latest?.height ?? 1), leaf }
  const handling = await buildHandling(view, [{ message, step }], zeroAddress)
  return handleOn(view, chain.id, account, handling)
}
