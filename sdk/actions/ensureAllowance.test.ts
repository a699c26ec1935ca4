import { expect, test } from 'vitest'
import { alice, bob, deploy, openTestChain } from '../../e2e/support/chain.ts'
import { compileText } from '../../e2e/support/solidity.ts'
import { ensureAllowance } from './ensureAllowance.ts'

const { Token } = compileText(`pragma solidity ^0.8.24;
contract Token {
    bool immutable isStrict;
    mapping(address => mapping(address => uint256)) public allowance;
    constructor(bool strict) { isStrict = strict; }
    function balanceOf(address) external pure returns (uint256) { return 100; }
    function approve(address spender, uint256 amount) external {
        require(!isStrict || amount == 0 || allowance[msg.sender][spender] == 0);
        allowance[msg.sender][spender] = amount;
    }
}`)

test.each([
  ['directly', false, 1],
  ['by way of zero, where the token demands that as USDT does', true, 2],
])('an allowance is raised %s', async (_, isStrict, transactions) => {
  const { client } = await openTestChain()
  const token = await deploy(client, Token, [isStrict])
  await ensureAllowance(client, { token, spender: bob.address, amount: 5n })
  const before = await client.getTransactionCount(alice)
  await ensureAllowance(client, { token, spender: bob.address, amount: 9n })

  const read = { address: token, abi: Token.abi, functionName: 'allowance' }
  expect(await client.readContract({ ...read, args: [alice.address, bob.address] })).toBe(9n)
  expect(await client.getTransactionCount(alice)).toBe(before + transactions)
})
