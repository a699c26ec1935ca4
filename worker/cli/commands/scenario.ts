import { Command } from 'commander'
import { readBytes } from '../files.ts'

const language = `
A scenario has one command on each line. "g0" is the genesis, and "#" starts a comment.
  chain g0 b1 b2            makes blocks, each a child of the one before
  transfer b1 alice bob 5   puts a transfer in a block; every account starts with 100
  invalid b2                spoils a block (by its root, gas, time or overdraft)
  send b2 b1                imports blocks, in this order
  top b1                    asserts the head
  balance bob 105           asserts a balance at the head
  pool 0                    asserts how many transactions wait`

export function scenarioCommand(): Command {
  return new Command('scenario')
    .description('Play fork scenarios, and fail if an assertion does not hold.')
    .argument('<file...>', 'a scenario file, or - for standard input')
    .addHelpText('after', language)
    .action(async (files: string[]) => {
      for (const file of files) await play(file)
    })
}

async function play(file: string): Promise<void> {
  const source = await readBytes(file)
  const { runScenario, ScenarioError } = await import('../../scenario/index.ts')
  try {
    const { top, assertions } = await runScenario(source)
    const held = assertions === 1 ? '1 assertion holds' : `${assertions} assertions hold`
    console.log(`${file}: ${held}, and the head is ${top}.`)
  } catch (error) {
    if (!(error instanceof ScenarioError)) throw error
    console.error(`${file}: ${error.shortMessage}`)
    process.exitCode = 1
  }
}
