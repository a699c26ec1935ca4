import fc from 'fast-check'
import { parseEther } from 'viem'
import { expect, test } from 'vitest'
import { depositYar, getYarDeposit, sendYarTx, withdrawYar } from '../../sdk/index.ts'
import { newcomer, setUpYar } from './setup.ts'

const { devnet, alpha, beta, gamma, yar, wallet, hub, request, statusOf, balanceOf } =
  await setUpYar()
const chains = [alpha, beta, gamma, yar]
const users = devnet.accounts.slice(0, 3)
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0n)
const eventsOf = (contract, name) => contract.getEvents[name]({ fromBlock: 0n })

const index = (length) => fc.nat({ max: length - 1 })
const common = {
  user: index(users.length),
  from: index(chains.length),
  amount: fc.bigInt(1n, parseEther('2')),
}
const operation = fc.oneof(
  fc.record({ ...common, kind: fc.constantFrom('deposit', 'withdraw') }),
  fc.record({
    ...common,
    kind: fc.constantFrom('send', 'unfunded', 'refused'),
    hops: fc.integer({ min: 1, max: 3 }),
  }),
  fc.record({ kind: fc.constant('step') }),
)

async function perform({ kind, user, from, amount, hops }, ledger) {
  if (kind === 'step') return devnet.relayers.step('yar')
  const client = wallet(chains[from], users[user])
  if (kind === 'deposit') return depositYar(client, { amount })
  if (kind === 'withdraw') {
    const share = ((await getYarDeposit(client)) * amount) / parseEther('2')
    ledger.withdrawn += share
    return withdrawYar(wallet(yar, users[user]), { amount: share })
  }
  const targetChain = chains[(from + hops) % chains.length]
  // YarRequest takes no plain transfer.
  const target = kind === 'refused' ? targetChain.contracts.yarRequest.address : newcomer
  const deposit = kind === 'unfunded' ? 0n : undefined
  ledger.messages.push(await sendYarTx(client, { targetChain, target, value: amount, deposit }))
}

async function expectBalanced({ withdrawn }) {
  const { read, address } = hub()
  const credited = sum((await eventsOf(hub(), 'Deposit')).map(({ args }) => args.amount))
  const deposits = sum(await Promise.all(users.map((user) => read.deposits([user.address]))))
  const held = deposits + (await read.totalLockedFees()) + (await read.feesBalance())
  expect(credited).toBe(held + withdrawn)
  expect(await balanceOf(yar, address)).toBe(held)
  return credited
}

async function expectEndedOnce({ messages }) {
  const commits = (await eventsOf(hub(), 'CommitTransaction')).map(({ args }) => args.yarTxHash)
  expect(commits.sort()).toEqual(messages.map(({ id }) => id).sort())
  for (const message of messages)
    expect((await statusOf(message)).status).toBe(
      message.yarTx.target === newcomer ? 'COMPLETED' : 'REJECTED',
    )
  for (const chain of chains) {
    const due = messages.filter(
      ({ yarTx }) => yarTx.target === newcomer && yarTx.targetChainId === BigInt(chain.id),
    )
    expect(await balanceOf(chain, newcomer)).toBe(sum(due.map(({ yarTx }) => yarTx.value)))
  }
}

/** What users paid on every chain, at its coin's price. */
async function paidIn() {
  const perChain = chains.map(async (chain) => {
    const deposits = await eventsOf(request(chain), 'Deposit')
    return sum(deposits.map(({ args }) => args.amount)) * BigInt(chain.custom.crossyard.coinPrice)
  })
  return sum(await Promise.all(perChain))
}

test('credited = deposits + locked + fees + withdrawn, and each YarTX ends once', async () => {
  const property = fc.asyncProperty(
    fc.array(operation, { minLength: 24, maxLength: 30 }),
    async (operations) => {
      const start = await devnet.snapshot()
      const ledger = { withdrawn: 0n, messages: [] }
      try {
        await devnet.relayers.pause()
        for (const each of operations) {
          await perform(each, ledger)
          await expectBalanced(ledger)
        }
        for (const user of users)
          await depositYar(wallet(alpha, user), { amount: parseEther('100') })
        await devnet.relayers.resume()
        await devnet.settle()
        expect(await expectBalanced(ledger)).toBe(await paidIn())
        expect(await hub().read.totalLockedFees()).toBe(0n)
        await expectEndedOnce(ledger)
      } finally {
        await devnet.revert(start)
      }
    },
  )
  await fc.assert(property, { seed: 4, numRuns: 3, endOnFailure: true })
})
