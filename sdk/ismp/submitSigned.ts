import { type LocalAccount, stringify } from 'viem'
import type { HubCall } from './hubClient.ts'
import type { HubEvidence } from './hubSchema.ts'

/** Makes a signed call on the hub, or on a chain with modules. By default the node says which it is. */
export async function submitSigned(
  chain: HubCall,
  account: Pick<LocalAccount, 'address' | 'signMessage'>,
  call: string,
  args: unknown,
  signedFor?: string,
): Promise<HubEvidence> {
  const stateMachine = signedFor ?? (await chain('ismp_queryChain')).stateMachine
  const nonce = await chain('ismp_queryNonce', account.address)
  const payload = stringify({ stateMachine, nonce, call, args })
  return chain('ismp_submitSigned', payload, await account.signMessage({ message: payload }))
}
