import type { Page } from '@playwright/test'
import { card, expect, field, press } from './fixtures.ts'

export const licensed = (code: string) =>
  `// SPDX-License-Identifier: MIT\npragma solidity ^0.8.24;\n${code}`

export const editor = (page: Page) => field(page, 'Solidity source')

/** Takes the place of the whole text, as a paste over it does. */
export async function type(page: Page, source: string) {
  await editor(page).press('ControlOrMeta+a')
  await page.keyboard.insertText(source)
}

export async function compile(page: Page, names: string) {
  await press(page, 'Compile')
  await expect(page.getByText(`Compiled ${names}.`)).toBeVisible()
}

export async function load(page: Page, name: string, artifact: object) {
  const buffer = Buffer.from(JSON.stringify(artifact))
  const file = { name: `${name}.json`, mimeType: 'application/json', buffer }
  await card(page, 'Source').locator('input[type=file]').setInputFiles(file)
  await expect(page.getByText(`from ${name}.json.`)).toBeVisible()
}

/** Resolves with the address. */
export async function deploy(page: Page, name: string, chains = 'Alpha and Beta') {
  await press(page, 'Deploy')
  await expect(card(page, 'Deploy')).toContainText(new RegExp(`${name} is at 0x\\S+ on ${chains}`))
  const address = page.url().slice(-42)
  await expect(card(page, 'Call')).toContainText(address)
  return address
}

async function fillCall(page: Page, title: string, values: Record<string, string>) {
  const call = card(page, 'Call')
  await field(call, 'Function').selectOption(title)
  for (const [name, value] of Object.entries(values)) await field(call, name).fill(value)
  return call
}

export async function expectRead(page: Page, title: string, shown: string | RegExp, values = {}) {
  const call = await fillCall(page, title, values)
  await press(call, 'Read')
  await expect(call.locator('.notice').first()).toHaveText(shown)
}

/** Resolves with the transaction's hash. */
export async function write(page: Page, title: string, values = {}) {
  const call = await fillCall(page, title, values)
  await press(call, 'Send the transaction')
  await expect(call).toContainText('Mined in')
  return call.getByTitle(/^0x.{64}$/).getAttribute('title')
}

export async function search(page: Page, text: string) {
  await page.getByRole('searchbox').fill(text)
  await page.keyboard.press('Enter')
}
