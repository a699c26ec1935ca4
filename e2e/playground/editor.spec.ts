import { audit } from './audit.ts'
import { compile, deploy, editor, expectRead, licensed, type, write } from './contractSteps.ts'
import { card, expect, field, follow, press, test } from './fixtures.ts'

const box = (factor, parameters = 'uint256 seed') =>
  licensed(`contract Box {
  uint256 private _seed;
  constructor(${parameters}) { _seed = seed; }
  function times(uint256 n) external view returns (uint256) { return _seed * n * ${factor}; }
}`)

test('the editor deploys what it shows, and loses nothing that was typed', async ({ page }) => {
  const [form, call] = [card(page, 'Deploy'), card(page, 'Call')]
  await page.goto('#/controls')
  await press(page, 'Pause all')
  await follow(page, 'Contracts')

  await test.step('the code, Compile and its result are in view, even under a banner', async () => {
    await editor(page).press('ControlOrMeta+z')
    await expect(page.getByRole('button', { name: 'Compile' })).toBeInViewport({ ratio: 1 })
    await compile(page, 'Counter')
    await expect(page.getByText('Compiled Counter.')).toBeInViewport({ ratio: 1 })
    await press(page, 'Resume')
    await expect(page.getByText('Relayers are paused.')).toBeHidden()
    await expect(page.getByText('Compiled Counter.')).toBeInViewport({ ratio: 1 })
    await type(page, `//${'-'.repeat(108)}`)
    const scroller = page.locator('.cm-scroller')
    expect(await scroller.evaluate((one) => one.scrollWidth - one.clientWidth)).toBe(0)
    expect((await page.locator('.cm-line').boundingBox()).height).toBeLessThan(30)
  })

  await test.step('the search panel is legible in the dark', async () => {
    await page.emulateMedia({ colorScheme: 'dark' })
    await editor(page).press('ControlOrMeta+f')
    for (const control of ['.cm-textfield', '.cm-button']) {
      const first = page.locator(control).first()
      await expect(first).toHaveCSS('background-color', 'rgb(22, 25, 34)')
      await expect(first).toHaveCSS('background-image', 'none')
      await expect(first).toHaveCSS('color', 'rgb(232, 234, 241)')
    }
    await page.keyboard.press('Escape')
    await page.emulateMedia({ colorScheme: 'light' })
  })

  await test.step('an edit after compiling is deployed', async () => {
    await type(page, box(1))
    await compile(page, 'Box')
    await field(form, 'seed uint256').fill('3')
    await field(form, 'Salt').fill('42')
    await field(form, 'Gamma').check()
    await type(page, box(10))
    await expect(page.getByText('Compiled Box.')).toBeHidden()
    await deploy(page, 'Box', 'Alpha, Beta, and Gamma')
    await expectRead(page, 'times(uint256)', '60', { 'n uint256': '2' })
  })

  await test.step('the forms outlive a compile, another chain and another view', async () => {
    await type(page, box(100))
    await compile(page, 'Box')
    await field(call, 'Chain').selectOption('Gamma')
    await expect(page).toHaveURL(/#\/contracts\/gamma\/0x/)
    await follow(page, 'Messages')
    await follow(page, 'Contracts')
    await expect(field(form, 'seed uint256')).toHaveValue('3')
    await expect(field(form, 'Salt')).toHaveValue('42')
    await expect(field(form, 'Gamma')).toBeChecked()
    await expect(field(call, 'Chain').locator(':checked')).toHaveText('Gamma')
    await expect(field(call, 'n uint256')).toHaveValue('2')
  })

  await test.step('an edit that changes the form, or does not compile, deploys nothing', async () => {
    await type(page, box(1, 'uint256 seed, bool'))
    await press(page, 'Deploy')
    await expect(form.getByRole('alert')).toContainText('your edits have changed this form')
    await expect(field(form, 'seed uint256')).toHaveValue('3')
    await type(page, box('missing'))
    await press(page, 'Deploy')
    await expect(form.getByRole('alert')).toContainText('Nothing was deployed')
    await expect(field(call, 'Contract').locator('option')).toHaveCount(1)
  })

  await test.step('Restore can be undone', async () => {
    await press(page, 'Restore')
    await expect(editor(page)).toContainText('contract Counter')
    await press(page, 'Undo')
    await expect(editor(page)).toContainText('n * missing')
  })

  await test.step('a stack that is too deep has its line', async () => {
    const names = Array.from({ length: 18 }, (_, index) => `a${index}`)
    const locals = names.map((name, index) => `uint ${name} = x + ${index};`).join(' ')
    const body = `${locals}\nreturn ${names.join(' + ')};`
    await type(
      page,
      licensed(`contract Deep { function f(uint x) external pure returns (uint) {\n${body} } }`),
    )
    await press(page, 'Compile')
    await expect(page.getByRole('alert')).toHaveText(/^Line [45]: Stack too deep\. Use fewer/)
  })

  await test.step('a public library, a payable constructor and receive', async () => {
    await type(
      page,
      licensed(`library Maths {
  enum Way { Up, Down }
  function step(uint256 n, Way way) public pure returns (uint256) { return way == Way.Up ? n + 1 : n - 1; }
}
contract Purse {
  error TooLittle(uint256 sent);
  constructor() payable { if (msg.value < 5) revert TooLittle(msg.value); }
  receive() external payable {}
  function more() external view returns (uint256) { return Maths.step(address(this).balance, Maths.Way.Up); }
}`),
    )
    await compile(page, 'Maths and Purse')
    await press(page, 'Deploy')
    await expect(form.getByRole('alert')).toHaveText(/Purse refused on Alpha: TooLittlesent0/)
    await field(form, 'Coin for the constructor').fill('2')
    await deploy(page, 'Purse', 'Alpha, Beta, and Gamma, linked with Maths')
    await write(page, 'receive()', { 'Coin to send along': '1' })
    await expectRead(page, 'more()', /^3000000000000000001 /)
    await audit(page, 'contracts-library')
    await field(call, 'Contract').selectOption({ index: 1 })
    await expectRead(page, 'step(uint256,Maths.Way)', '6', {
      'n uint256': '7',
      'way Maths.Way': '1',
    })
  })
})
