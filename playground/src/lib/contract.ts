import { type Abi, type Address, concat, getCreate2Address, type Hex } from 'viem'

/** A library that some bytecode calls, and the text that stands there for its address. */
export type Link = { name: string; placeholder: string }

export type Contract = {
  name: string
  abi: Abi
  /** It is hex only once its links are filled in. */
  bytecode: Hex
  links?: Link[]
  /** As in `src/Box.sol:Box`, where that is known. */
  fullName?: string
}

export type DeployedContract = Pick<Contract, 'name' | 'abi'> & { address: Address }

/** A transaction for the CREATE2 deployer, and the address that it gives on any chain. */
export type Deployment = { address: Address; call: { to: Address; data: Hex } }

export function planDeployment(deployer: Address, initCode: Hex, salt: Hex): Deployment {
  return {
    address: getCreate2Address({ from: deployer, salt, bytecode: initCode }),
    call: { to: deployer, data: concat([salt, initCode]) },
  }
}

export function constructorOf({ abi }: Contract): Extract<Abi[number], { type: 'constructor' }> {
  const implicit = { type: 'constructor', inputs: [], stateMutability: 'nonpayable' } as const
  return abi.find((item) => item.type === 'constructor') ?? implicit
}
