import { execFile } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { promisify } from 'node:util'
import type { Page } from '@playwright/test'
import {
  card,
  expect,
  expectStatus,
  field,
  follow,
  openForm,
  press,
  send,
  test,
} from './fixtures.ts'

const selects = ['From', 'To', 'Token']

/** Fills a form in, and takes the code that it shows. A token is named by the start of its option. */
async function codeOf(page: Page, kind: string, values: Record<string, string> = {}) {
  await openForm(page, kind)
  for (const [name, value] of Object.entries(values)) {
    const input = field(page, name)
    if (!selects.includes(name)) await input.fill(value)
    else await input.selectOption(await input.getByRole('option', { name: value }).innerText())
  }
  await expect(card(page, 'Quote')).toContainText('Total')
  await press(page, 'Copy code')
  await expect(page.getByRole('button', { name: 'Copied' })).toBeVisible()
  const code = await page.evaluate(() => navigator.clipboard.readText())
  expect(await card(page, 'SDK code').textContent()).toBe(code)
  return code
}

/** Runs each program, unchanged, in one Node process, where `crossyard` is the built package. */
async function expectAllDelivered(programs: string[]) {
  expect(new Set(programs).size).toBe(programs.length)
  const folder = test.info().outputPath()
  mkdirSync(folder, { recursive: true })
  for (const [at, program] of programs.entries()) writeFileSync(`${folder}/${at}.mjs`, program)
  const imports = programs.map((_, at) => `await import('./${at}.mjs')`)
  writeFileSync(`${folder}/all.mjs`, imports.join('\n'))
  const { stdout } = await promisify(execFile)(process.execPath, [`${folder}/all.mjs`])
  expect(stdout).toBe('delivered\n'.repeat(programs.length))
}

/** The variants that both versions of ISMP have. */
async function ismpPrograms(page: Page) {
  return [
    await codeOf(page, 'post'),
    await codeOf(page, 'post', { To: 'Para', Body: `it's "me" \\`, "Relayer's fee": '2' }),
    await codeOf(page, 'post', { From: 'Para', To: 'Gamma', Timeout: '0' }),
    await codeOf(page, 'get'),
    await codeOf(page, 'get', { From: 'YAR', 'Storage slot': '3', "Relayer's fee": '1' }),
  ]
}

test('the code of each form, in each variant, runs under Node and arrives', async ({ page }) => {
  const programs = await ismpPrograms(page)
  const add = async (kind: string, values?: Record<string, string>) =>
    programs.push(await codeOf(page, kind, values))
  async function addAndSend(kind: string, values?: Record<string, string>) {
    await add(kind, values)
    await send(page, kind)
    await expectStatus(page, 'Delivered')
  }

  await add('coin')
  await add('call')
  await add('call', { From: 'Gamma', To: 'YAR', 'note string': `it's "me" \\` })
  await add('permit')
  await add('permit', { From: 'YAR', Amount: '2' })
  await add('response')
  await add('response', { From: 'Beta', To: 'Gamma', "Relayer's fee": '1' })

  await test.step('tokens and coin, there, back and onwards', async () => {
    await addAndSend('bridge')
    await addAndSend('bridge', { Token: 'ALPHA (native', Amount: '3' })
    await add('bridge', { From: 'Beta', Token: 'ALPHA (from Alpha' })
    await add('bridge', { Token: 'YUSD (from Alpha' })
    await add('bridge', { To: 'Gamma' })

    await add('teleport')
    await add('teleport', { From: 'Para' })
    await add('teleport', { Token: 'PARA' })
    await add('teleport', { From: 'Beta', To: 'Para' })
    await add('teleport', { To: 'Gamma', Token: 'YARD' })
  })

  await test.step("the user's own token, which is bridged and called", async () => {
    await follow(page, 'Contracts')
    await field(page, 'Template').selectOption({ label: 'ERC-20 token' })
    await press(page, 'Compile')
    await press(page, 'Deploy')
    await expect(card(page, 'Deploy')).toContainText('Token is at')
    await add('bridge', { From: 'Alpha', To: 'Beta', Token: 'SMPL' })
    const [, token] = /token: '(0x\w+)'/.exec(programs.at(-1))
    await add('call', {
      To: 'Beta',
      Contract: token,
      'spender address': token,
      'value uint256': '5',
    })
  })

  await test.step('another account, and more than a new network gives it', async () => {
    await page.goto('#/wallet')
    await field(page, 'Account').selectOption({ index: 3 })
    await add('coin', { From: 'YAR', Amount: '20' })
  })
  await expectAllDelivered(programs)
})

test("so does version 2's", async ({ page }) => {
  await page.goto('#/controls')
  await press(page, 'Switch to version 2')
  await expect(card(page, 'ISMP version')).toContainText('Switch to version 1')
  await expectAllDelivered([...(await ismpPrograms(page)), await codeOf(page, 'call')])
})
