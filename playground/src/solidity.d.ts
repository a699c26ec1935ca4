declare module '*.sol?contract' {
  const contract: import('./lib/contract.ts').Contract
  export default contract
}

declare module 'virtual:struct-names' {
  const names: Record<string, string>
  export default names
}
