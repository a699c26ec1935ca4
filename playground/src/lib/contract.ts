import { type Abi, type Address, concat, getCreate2Address, type Hex } from 'viem'

export type Contract = { name: string; abi: Abi; bytecode: Hex }

export type DeployedContract = Omit<Contract, 'bytecode'> & { address: Address }

/** A transaction for the CREATE2 deployer, and the address that it gives on any chain. */
export type Deployment = { address: Address; call: { to: Address; data: Hex } }

export function planDeployment(deployer: Address, initCode: Hex, salt: Hex): Deployment {
  return {
    address: getCreate2Address({ from: deployer, salt, bytecode: initCode }),
    call: { to: deployer, data: concat([salt, initCode]) },
  }
}
