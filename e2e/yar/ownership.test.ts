import { concat, encodeDeployData, getContractAddress, zeroAddress, zeroHash } from 'viem'
import { expect, test } from 'vitest'
import { compileText } from '../support/solidity.ts'
import { newcomer, setUpYar } from './setup.ts'

const { devnet, alpha, beta, wallet, at } = await setUpYar()
const [alice, bob] = devnet.accounts
const factory = '0x4e59b44847b379578588920cA78FbF26c0B4956C'
const contracts = compileText(`pragma solidity ^0.8.24;
import {YarApp} from "crossyard/contracts/yar/YarApp.sol";
import {YarErc721Bridge} from "crossyard/contracts/apps/yar/YarErc721Bridge.sol";
contract App is YarApp {
    constructor(address a, address b, address admin) YarApp(a, b) ownedBy(admin) {}
}
contract Bridge is YarErc721Bridge {
    constructor(address a, address b, address admin) YarErc721Bridge(a, b) ownedBy(admin) {}
}`)

async function create2({ abi, bytecode: code }, owner) {
  const { yarRequest, yarResponse } = alpha.contracts
  const args = [yarRequest.address, yarResponse.address, owner]
  const bytecode = encodeDeployData({ abi, bytecode: code, args })
  await wallet(alpha, bob).sendTransaction({ to: factory, data: concat([zeroHash, bytecode]) })
  return getContractAddress({ opcode: 'CREATE2', from: factory, salt: zeroHash, bytecode })
}

test.each(['App', 'Bridge'])('a CREATE2 %s belongs to the owner that it names', async (name) => {
  const { abi } = contracts[name]
  const address = await create2(contracts[name], alice.address)
  const peer = [BigInt(beta.id), newcomer]
  await expect(at(alpha, address, abi, bob).write.setPeer(peer)).rejects.toThrow('Unauthorized')
  const app = at(alpha, address, abi, alice)
  await app.write.setPeer(peer)
  expect(await app.read.getPeer([peer[0]])).toBe(newcomer)
})

test('the zero address cannot be named', async () => {
  await expect(create2(contracts.App, zeroAddress)).rejects.toThrow('revert')
})
