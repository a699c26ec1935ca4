declare module '*.sol?contract' {
  const contract: import('./lib/contract.ts').Contract
  export default contract
}

declare module 'virtual:package-abis' {
  export const structNames: Record<string, string>
  export const unexportedAbis: Record<string, import('viem').Abi>
}
