import { getCreate2Address, pad } from 'viem'
import { compileText } from '../support/solidity.ts'
import { deploy, editor, expectRead, licensed, load, type } from './contractSteps.ts'
import { card, expect, field, follow, press, test } from './fixtures.ts'

const compileNumbers = () =>
  compileText(
    licensed(`contract One { function number() external pure returns (uint8) { return 1; } }
      contract Two { function number() external pure returns (uint8) { return 2; } }`),
  )

const listed = (page) => field(card(page, 'Call'), 'Contract').locator('option')

async function deployArtifact(page, name) {
  await follow(page, 'Contracts')
  await load(page, name, compileNumbers()[name])
  return deploy(page, name)
}

async function exportFile(page) {
  await follow(page, 'Controls')
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Export')])
  return download.path()
}

async function importFile(page, path) {
  await page.goto('#/controls')
  await card(page, 'Data').locator('input[type=file]').setInputFiles(path)
  await press(page, 'Replace')
  await expect(card(page, 'Data')).toContainText('Imported')
  await follow(page, 'Contracts')
}

test('contracts and sources belong to the network', async ({ page, context, browser, site }) => {
  await page.goto('#/contracts')
  await type(page, '// My own')
  await page.keyboard.type(' words')
  await page.reload()
  await deployArtifact(page, 'One')
  await follow(page, 'Controls')
  await press(page, 'Take a snapshot')
  await page.getByRole('button', { name: /^Revert/ }).waitFor()
  await deployArtifact(page, 'Two')
  const file = await exportFile(page)
  const tab = await context.newPage()

  await test.step('another tab has them, and follows a revert and a reset', async () => {
    await tab.goto('#/contracts')
    await expect(editor(tab)).toHaveText('// My own words')
    await expect(listed(tab)).toHaveText([/^Two/, /^One/])
    await press(page, /^Revert/)
    await expect(listed(tab)).toHaveText([/^One/])
    await press(page, 'Reset')
    await press(page, 'Delete')
    await expect(card(tab, 'Call')).toContainText('What you deploy can be called here.')
    await expect(editor(tab)).toHaveText('// My own words')
    await type(tab, '// From the other tab')
    await follow(page, 'Contracts')
    await expect(editor(page)).toHaveText('// From the other tab')
    await tab.close()
  })

  await test.step('an export takes them to a fresh profile', async () => {
    const fresh = await browser.newPage({ baseURL: site })
    await importFile(fresh, file)
    await expect(editor(fresh)).toHaveText('// My own words')
    await expect(listed(fresh)).toHaveText([/^Two/, /^One/])
    await expectRead(fresh, 'number()', '2')
    await fresh.close()
  })
})

test('what the first release kept in localStorage moves to each network', async ({ page }) => {
  const { One, Two } = compileNumbers()
  const from = '0x4e59b44847b379578588920cA78FbF26c0B4956C'
  const entry = (name, { abi, bytecode }) => ({
    name,
    abi,
    address: getCreate2Address({ from, bytecode, salt: pad('0x01') }),
  })
  const key = (version, name) => `playground.crossyard-playground-v${version}.${name}`
  async function open(version) {
    await page.evaluate(
      (text) => sessionStorage.setItem('playground.ismpVersion', text),
      `${version}`,
    )
    await page.goto('#/contracts')
    await page.reload()
  }

  // The code is on the chains under other names than those that are carried over.
  await page.goto('#/contracts')
  await deployArtifact(page, 'One')
  await open(2)
  await deployArtifact(page, 'Two')
  await page.evaluate(
    (items) => {
      for (const [name, value] of items) localStorage.setItem(name, JSON.stringify(value))
    },
    [
      [key(1, 'deployments'), [entry('Dead', Two), entry('OldOne', One)]],
      [key(1, 'sources'), { 'YAR app': '// Of version 1' }],
      [key(2, 'deployments'), [entry('OldTwo', Two)]],
      [key(2, 'sources'), { 'YAR app': '// Of version 2' }],
    ],
  )

  for (const [version, name] of [
    [1, /^OldOne/],
    [2, /^OldTwo/],
  ] as const) {
    await open(version)
    await expect(listed(page)).toHaveText([name])
    await expect(editor(page)).toHaveText(`// Of version ${version}`)
  }
  // Only the network holds them from here on.
  await page.evaluate(() => localStorage.clear())
  await open(1)
  await expect(editor(page)).toHaveText('// Of version 1')
  await expect(listed(page)).toHaveText([/^OldOne/])
  await expectRead(page, 'number()', '1')
})
