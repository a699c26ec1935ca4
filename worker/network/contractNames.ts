import { type Address, getAddress, keccak256, slice, stringToHex } from 'viem'
import { ismpContractNames } from './ismp/options.ts'
import { yarContractNames, yarHubContractNames } from './yar/options.ts'

/** The key of the chain that holds YarHub. */
export const yarChainKey = 'yar'

/** Tools look for these two at the addresses that they have on public chains. */
const wellKnownAddresses = {
  multicall3: '0xcA11bde05977b3631167028862bE2a173976CA11',
  create2Deployer: '0x4e59b44847b379578588920cA78FbF26c0B4956C',
} as const

const utilityNames = Object.keys(wellKnownAddresses) as (keyof typeof wellKnownAddresses)[]
const commonNames = [...utilityNames, ...yarContractNames, ...ismpContractNames] as const

/** A system contract that every chain has. */
export type ContractName = (typeof commonNames)[number]
export type YarChainContractName = ContractName | (typeof yarHubContractNames)[number]

export function contractNames(chainKey: string): readonly YarChainContractName[] {
  return chainKey === yarChainKey ? [...commonNames, ...yarHubContractNames] : commonNames
}

/** It follows from the name alone, so it is the same on every chain and in every release. */
export function defaultContractAddress(name: string): Address {
  const known: Partial<Record<string, Address>> = wellKnownAddresses
  return known[name] ?? getAddress(slice(keccak256(stringToHex(`crossyard.${name}`)), 12))
}
