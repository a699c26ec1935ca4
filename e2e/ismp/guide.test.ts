import { readFileSync } from 'node:fs'
import * as viem from 'viem'
import { expect, test } from 'vitest'
import * as sdk from '../../sdk/index.ts'
import * as devnet from '../../worker/devnet/node.ts'
import { compileText } from '../support/solidity.ts'

const guide = readFileSync(new URL('../../docs/ismp-app.md', import.meta.url), 'utf8')
const codeIn = (language) =>
  [...guide.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))]
    .map(([, code]) => code)
    .join('')

test('the guide runs, and prints what its comments say', async () => {
  const modules = {
    viem,
    crossyard: sdk,
    'crossyard/devnet': devnet,
    './Doubler.js': compileText(codeIn('solidity')).Doubler,
  }
  const code = codeIn('js').replace(/^import (.*) from (.*)$/gm, 'const $1 = modules[$2]')
  const printed = []
  const run = new Function('modules', 'console', `return (async () => {${code}})()`)
  await run(modules, { log: (...values) => printed.push(values.join(' ')) })

  expect(printed).toEqual(
    [...code.matchAll(/^console\.log.* \/\/ (.*)$/gm)].map(([, text]) => text),
  )
  expect(printed.length).toBeGreaterThan(5)
})
