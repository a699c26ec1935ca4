import { decodeRevert, type YarMessageStatus } from 'crossyard'
import { Ban, GitFork, Send } from 'lucide-react'
import { parseAbiItem, parseEther } from 'viem'
import { alpha, beta, devnet, yar } from '../../../network/devnet.ts'
import { reorg } from '../../../network/powers.ts'
import { guestbook } from '../../../network/samples.ts'
import { amountText } from '../../../parts/Amount.tsx'
import { callDraft, coinDraft } from '../../send/drafts/yar.ts'
import type { Scenario } from '../run.ts'
import { bob, expectOutcome, send, watchGrowth } from './steps.ts'

const transfer = coinDraft({ from: alpha, to: beta, target: bob.address, value: parseEther('1') })

const balanceOfBob = (): Promise<bigint> =>
  devnet.client(beta.id).getBalance({ address: bob.address })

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
    const gain = await watchGrowth(balanceOfBob)
    stage.step(
      'Account 0 signs one transaction on Alpha. It tops up its hub deposit and sends a YarTX.',
    )
    const message = await send(stage, transfer)

    stage.step(
      'Once that block is final, the relayer locks the fees on the hub and pays out on Beta.',
    )
    const status = await expectOutcome(message, 'delivered')
    stage.found(`Account 1 gained ${amountText(await gain(), beta.nativeCurrency)}.`)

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
    const gain = await watchGrowth(balanceOfBob)
    stage.step('With the relayers paused, Account 0 sends coin from Alpha. Its block is not final.')
    await devnet.relayers.pause()
    const message = await send(stage, transfer)

    stage.step('A rival block without that transaction takes its place.')
    await reorg(alpha, 1)
    stage.found('The old block is now on a side branch.', '/explorer/alpha')

    stage.step('The relayers resume. They act on final blocks only, so they never see the message.')
    await devnet.relayers.resume()
    await expectOutcome(message, 'unknown')
    stage.found(`Account 1 gained ${amountText(await gain(), beta.nativeCurrency)}.`)
  },
}
