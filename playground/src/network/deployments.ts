import * as v from 'valibot'
import { type Abi, type Address, isAddress } from 'viem'
import type { DeployedContract } from '../lib/contract.ts'
import { createSavedStore } from '../lib/store.ts'
import { persist } from './devnet.ts'

const schema = v.array(
  v.object({
    name: v.string(),
    address: v.custom<Address>((input) => typeof input === 'string' && isAddress(input)),
    abi: v.custom<Abi>(Array.isArray),
  }),
)

/** The names and ABIs of what was deployed here, newest first. The chains say where it still is. */
export const deployments = createSavedStore<DeployedContract[]>(
  `${persist}.deployments`,
  schema,
  [],
)

export function rememberDeployment(contract: DeployedContract): void {
  const others = deployments.get().filter(({ address }) => address !== contract.address)
  deployments.set([contract, ...others])
}
