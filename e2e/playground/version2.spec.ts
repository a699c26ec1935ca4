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

test('version 2 has a network, a template and a fee token of its own', async ({ page }) => {
  await send(page, 'get')
  await follow(page, 'Controls')
  await press(page, 'Switch to version 2')
  await expect(card(page, 'ISMP version')).toContainText('Switch to version 1')

  await send(page, 'post', { "Relayer's fee": '1,5' })
  await expectStatus(page, 'Delivered')
  await expect(card(page, 'Fees')).toContainText('Paid to the host1.5 USDC')

  await openForm(page, 'post')
  await field(page, 'To').selectOption('Para')
  await send(page, 'post')
  await expectStatus(page, 'Delivered')
  await expect(card(page, 'Payload')).toContainText('ToEcho module')

  // Loading the compiler a second time is slow.
  if (process.env.CI) {
    await follow(page, 'Contracts')
    await field(page, 'Template').selectOption('ISMP app')
    await press(page, 'Compile')
    await press(page, 'Deploy')
    await field(page, 'Function').selectOption('send(uint256,string,uint64,uint256)')
    await field(page, 'text string').fill('Ahoy')
    await press(page, 'Send the transaction')
    await expect(card(page, 'Call')).toContainText('POST “Ahoy”Delivered')
  }

  await follow(page, 'Controls')
  await press(page, 'Switch to version 1')
  await expect(card(page, 'ISMP version')).toContainText('Switch to version 2')
  await follow(page, 'Messages')
  await expect(page.locator('.message-row')).toHaveText([/GET of 1 key/])
})
