export {
  yarErc20BridgeAbi,
  yarErc721BridgeAbi,
  yarErc1155BridgeAbi,
  yarMessengerAbi,
} from '../contracts/generated/apps.ts'
export { yarHubAbi, yarRequestAbi, yarResponseAbi } from '../contracts/generated/yar.ts'
