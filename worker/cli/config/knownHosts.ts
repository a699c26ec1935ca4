import type { Address } from 'viem'

const deployments: [host: Address, chainIds: number[]][] = [
  [
    '0x620128E2B19193d6Bd244a3AC8D3bBa0541B19c3',
    [1, 10, 56, 100, 137, 1868, 8453, 42161, 420420419],
  ],
  [
    '0x9AA003594d59C62EE17A73A569Fd7B1DbdBd71E1',
    [97, 80002, 84532, 421614, 688689, 11155111, 11155420, 420420417],
  ],
  ['0x58A41B89F4871725E5D898d98eF4BF917601c5eB', [10200]],
]

/** The host that tesseract takes for a chain with no `ismp_host`, as of August 2026. */
export function knownHost(chainId: number): Address | undefined {
  return deployments.find(([, chainIds]) => chainIds.includes(chainId))?.[0]
}
