// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IERC1155MetadataURI} from "@openzeppelin/contracts/token/ERC1155/extensions/IERC1155MetadataURI.sol";
import {ERC1155Holder} from "@openzeppelin/contracts/token/ERC1155/utils/ERC1155Holder.sol";
import {YarApp} from "../../yar/YarApp.sol";
import {YarLib} from "../../yar/YarLib.sol";
import {BridgedErc1155} from "./BridgedErc1155.sol";
import {TokenMetadata} from "./TokenMetadata.sol";
import {YarTokenBridge} from "./YarTokenBridge.sol";

contract YarErc1155Bridge is YarTokenBridge, ERC1155Holder {
    error YarBridgeDirectTransfer();

    constructor(address yarRequest_, address yarResponse_)
        YarApp(yarRequest_, yarResponse_)
        YarTokenBridge(new BridgedErc1155())
    {}

    /// Any coin is a deposit for the user.
    function transferTo(address token, uint256 tokenId, uint256 amount, uint256 targetChainId, address recipient)
        external
        payable
        returns (YarLib.YarTX memory)
    {
        return transferToBatch(token, _listOf(tokenId), _listOf(amount), targetChainId, recipient);
    }

    function transferToBatch(
        address token,
        uint256[] memory tokenIds,
        uint256[] memory amounts,
        uint256 targetChainId,
        address recipient
    ) public payable returns (YarLib.YarTX memory) {
        bytes memory assets = abi.encode(_describe(token), tokenIds, amounts, _uris(token, tokenIds));
        if (_isBridged(token)) BridgedErc1155(token).burn(_msgSender(), tokenIds, amounts);
        else IERC1155MetadataURI(token).safeBatchTransferFrom(_msgSender(), address(this), tokenIds, amounts, "");
        return _depart(targetChainId, recipient, assets, msg.value);
    }

    function onERC1155Received(address operator, address from, uint256, uint256, bytes memory)
        public
        view
        override
        returns (bytes4)
    {
        _checkPulled(operator, from);
        return this.onERC1155Received.selector;
    }

    function onERC1155BatchReceived(address operator, address from, uint256[] memory, uint256[] memory, bytes memory)
        public
        view
        override
        returns (bytes4)
    {
        _checkPulled(operator, from);
        return this.onERC1155BatchReceived.selector;
    }

    function _release(address to, bytes memory assets) internal override {
        (Token memory token, uint256[] memory tokenIds, uint256[] memory amounts, string[] memory uris) =
            abi.decode(assets, (Token, uint256[], uint256[], string[]));
        address local = _localToken(token);
        if (_isBridged(local)) BridgedErc1155(local).mint(to, tokenIds, amounts, uris);
        else IERC1155MetadataURI(local).safeBatchTransferFrom(address(this), to, tokenIds, amounts, "");
    }

    /// Tokens that come any other way, even as a transfer's recipient, could never leave.
    function _checkPulled(address operator, address from) private view {
        if (operator != address(this) || from == address(this) || from == address(0)) revert YarBridgeDirectTransfer();
    }

    function _uris(address token, uint256[] memory tokenIds) private view returns (string[] memory uris) {
        uris = new string[](tokenIds.length);
        for (uint256 i = 0; i < uris.length; i++) {
            uris[i] = TokenMetadata.readText(token, abi.encodeCall(IERC1155MetadataURI.uri, (tokenIds[i])));
        }
    }

    function _listOf(uint256 item) private pure returns (uint256[] memory list) {
        list = new uint256[](1);
        list[0] = item;
    }
}
