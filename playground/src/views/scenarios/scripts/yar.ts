import { decodeRevert, type Message, type YarMessageStatus, yarResponseAbi } from 'crossyard'
import { Ban, GitFork, Send } from 'lucide-react'
import { parseAbiItem, parseEther } from 'viem'
import { amountText } from '../../../lib/format.ts'
import { alpha, beta, devnet, yar } from '../../../network/devnet.ts'
import { reorg } from '../../../network/powers.ts'
import { guestbook } from '../../../network/samples.ts'
import { callDraft, coinDraft } from '../../send/drafts/yar.ts'
import type { Scenario } from '../run.ts'
import { bob, expectAmount, expectOutcome, send } from './steps.ts'

const value = parseEther('1')

const transfer = coinDraft({ from: alpha, to: beta, target: bob.address, value })

/** What the block that delivered a YarTX gave Account 1. Each transaction has a block of its own. */
async function gainOfBob({ id }: Message): Promise<bigint> {
  const client = devnet.client(beta.id)
  const response = { ...beta.contracts.yarResponse, abi: yarResponseAbi }
  const block = await client.readContract({ ...response, functionName: 'deliveredAt', args: [id] })
  if (block === 0n) return 0n
  const balanceAt = (blockNumber: bigint): Promise<bigint> =>
    client.getBalance({ address: bob.address, blockNumber })
  return (await balanceAt(block)) - (await balanceAt(block - 1n))
}

function describeFees({ fees }: YarMessageStatus): string {
  const [used, returned] = [fees?.used, fees?.returned].map((fee = 0n) =>
    amountText(fee, yar.nativeCurrency),
  )
  return `It cost ${used}, and ${returned} went back to the deposit.`
}

export const firstMessage: Scenario = {
  id: 'first',
  icon: Send,
  title: 'A first message',
  summary: 'Coin goes from one chain to an account on another, by way of the YAR hub.',
  async play(stage) {
    stage.step(
      'Account 0 signs one transaction on Alpha. It tops up its hub deposit and sends a YarTX.',
    )
    const message = await send(stage, transfer)

    stage.step(
      'Once that block is final, the relayer locks the fees on the hub and pays out on Beta.',
    )
    const status = await expectOutcome(message, 'delivered')
    const gain = expectAmount(await gainOfBob(message), value)
    stage.found(`Account 1 gained ${amountText(gain, beta.nativeCurrency)}.`)

    stage.step('The hub charges what was really spent.')
    stage.found(describeFees(status as YarMessageStatus))
  },
}

export const rejectedCall: Scenario = {
  id: 'rejected',
  icon: Ban,
  title: 'A rejected call',
  summary: 'The target reverts. The YarTX ends as rejected, and you can read why.',
  async play(stage) {
    stage.step('Account 0 asks the Guestbook on Beta to take an empty note, which it never does.')
    const item = parseAbiItem('function sign(string note)')
    const call = { target: guestbook.address, value: 0n, item, args: [''] }
    const message = await send(stage, callDraft({ from: alpha, to: beta, ...call }))

    stage.step('The relayer makes the call, and it reverts. YAR does not try again.')
    const status = (await expectOutcome(message, 'rejected')) as YarMessageStatus
    const { description } = decodeRevert(status.revert?.data ?? '0x', guestbook.abi)
    stage.found(`The reason is ${description}.`)

    stage.step('The payer owes the gas all the same.')
    stage.found(describeFees(status))
  },
}

export const droppedMessage: Scenario = {
  id: 'reorg',
  icon: GitFork,
  title: 'A reorg drops a message',
  summary: 'Why relayers wait for finality: a block that is not final can vanish.',
  async play(stage) {
    stage.step('With the relayers paused, Account 0 sends coin from Alpha. Its block is not final.')
    await devnet.relayers.pause()
    const message = await send(stage, transfer)

    stage.step('A rival block without that transaction takes its place.')
    const newest = await devnet.client(alpha.id).getBlock()
    if (!newest.transactions.includes(message.transactionHash))
      throw new Error('Another block came first, and a reorg would drop that too. Run it again.')
    await reorg(alpha, 1)
    stage.found('The old block is now on a side branch.', '/explorer/alpha')

    stage.step('The relayers resume. They act on final blocks only, so they never see the message.')
    await devnet.relayers.resume()
    await expectOutcome(message, 'unknown')
    const gain = expectAmount(await gainOfBob(message), 0n)
    stage.found(`Account 1 gained ${amountText(gain, beta.nativeCurrency)}.`)
  },
}
