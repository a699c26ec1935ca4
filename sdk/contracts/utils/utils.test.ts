import {
  concat,
  encodeFunctionData,
  getContractAddress,
  pad,
  toFunctionSelector,
  multicall3Abi as viemAbi,
} from 'viem'
import { expect, test } from 'vitest'
import { openTestChain } from '../../../e2e/support/chain.ts'
import { create2DeployerBytecode, multicall3Abi, multicall3Bytecode } from '../generated/utils.ts'

const [multicall, deployer, payee] = ['0x1001', '0x1002', '0x1003'].map((id) =>
  pad(id, { size: 20 }),
)
const contracts = [
  { address: multicall, initCode: multicall3Bytecode },
  { address: deployer, initCode: create2DeployerBytecode },
]
const { client } = await openTestChain({ genesis: { contracts } })
const contract = { address: multicall, abi: multicall3Abi }

test('Multicall3 has all that viem expects of it', () => {
  const selectors = (abi) => abi.filter(({ type }) => type === 'function').map(toFunctionSelector)
  expect(selectors(multicall3Abi)).toEqual(expect.arrayContaining(selectors(viemAbi)))
})

test('Multicall3 reports or refuses a failed call, as it is asked to', async () => {
  const good = {
    target: multicall,
    callData: encodeFunctionData({ ...contract, functionName: 'getChainId' }),
  }
  const bad = { target: multicall, callData: '0x01' }
  const read = (functionName, ...args) => client.readContract({ ...contract, functionName, args })
  const returnData = pad('0x7a69')

  expect(await read('aggregate', [good])).toEqual([0n, [returnData]])
  expect(await read('tryAggregate', false, [good, bad])).toEqual([
    { success: true, returnData },
    { success: false, returnData: '0x' },
  ])
  for (const functionName of ['aggregate', 'blockAndAggregate', 'aggregate3'])
    await expect(read(functionName, [{ ...bad, allowFailure: false }])).rejects.toThrow(
      'Multicall3: call failed',
    )
})

test('Multicall3 hands on exactly the coin that it is sent', async () => {
  const args = [[{ target: payee, allowFailure: false, value: 5n, callData: '0x' }]]
  const pay = (value) =>
    client.writeContract({ ...contract, functionName: 'aggregate3Value', args, value })
  await expect(pay(6n)).rejects.toThrow('Multicall3: value mismatch')
  await pay(5n)
  expect(await client.getBalance({ address: payee })).toBe(5n)
})

test('Create2Deployer deploys once at the CREATE2 address, and returns its 20 bytes', async () => {
  const [salt, bytecode] = [pad('0x07'), '0x60015ff3']
  const address = getContractAddress({ opcode: 'CREATE2', from: deployer, salt, bytecode })
  const request = { to: deployer, data: concat([salt, bytecode]), value: 3n }

  expect(await client.call(request)).toEqual({ data: address.toLowerCase() })
  await client.sendTransaction(request)
  expect([await client.getCode({ address }), await client.getBalance({ address })]).toEqual([
    '0x00',
    3n,
  ])
  await expect(client.call(request)).rejects.toThrow('reverted')
})
