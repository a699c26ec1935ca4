import { RpcError, rpcErrorCodes } from './errors.ts'
import type { RpcMethod, RpcMethods } from './handler.ts'

/** Other names that anvil, Hardhat or geth has for a method. */
const synonyms = {
  eth_networkId: 'net_version',
  debug_clearTxpool: 'anvil_dropAllTransactions',
  debug_getRawTransaction: 'eth_getRawTransactionByHash',
  anvil_setERC20Balance: 'anvil_dealERC20',
  hardhat_setPrevRandao: 'anvil_setNextBlockPrevRandao',
  tenderly_setBalance: 'anvil_setBalance',
  tenderly_addBalance: 'anvil_addBalance',
  evm_setAccountNonce: 'anvil_setNonce',
}

/** Ganache's names, under which a method answers `true`. */
const ganacheNames = {
  evm_setAccountBalance: 'anvil_setBalance',
  evm_setAccountCode: 'anvil_setCode',
  evm_setAccountStorageAt: 'anvil_setStorageAt',
  miner_setEtherbase: 'anvil_setCoinbase',
}

const keepsNoBlobs = 'a chain keeps the versioned hashes of blobs, and not their data'

/** Methods of anvil that a user may look for, and why they are not here. */
const declined = {
  anvil_setChainId:
    "the bridges' contracts, relayers and stored messages know a chain by its id. Give the chain its `id` in the devnet's options",
  anvil_setRpcUrl: 'a chain cannot fork a live one',
  anvil_getBlobByHash: keepsNoBlobs,
  anvil_getBlobsByTransactionHash: keepsNoBlobs,
}

/** Adds every other name. Each `anvil_` method also answers to `hardhat_` and `evm_`. */
export function withAliases(own: RpcMethods): RpcMethods {
  const methods: RpcMethods = { ...own }
  for (const [name, target] of Object.entries(synonyms)) methods[name] = own[target] as RpcMethod
  for (const [name, target] of Object.entries(ganacheNames))
    methods[name] = async (params) => own[target]?.(params).then(() => true)
  for (const [name, reason] of Object.entries(declined))
    methods[name] = async () => {
      const message = `The method ${name} is not available: ${reason}.`
      throw new RpcError(rpcErrorCodes.methodNotFound, message)
    }
  for (const [name, run] of Object.entries(methods))
    for (const prefix of name.startsWith('anvil_') ? ['hardhat', 'evm'] : [])
      methods[name.replace('anvil', prefix)] ??= run
  return methods
}
