// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IERC721Metadata} from "@openzeppelin/contracts/token/ERC721/extensions/IERC721Metadata.sol";
import {YarApp} from "../../yar/YarApp.sol";
import {YarLib} from "../../yar/YarLib.sol";
import {BridgedErc721} from "./BridgedErc721.sol";
import {TokenMetadata} from "./TokenMetadata.sol";
import {YarTokenBridge} from "./YarTokenBridge.sol";

contract YarErc721Bridge is YarTokenBridge {
    constructor(address yarRequest_, address yarResponse_)
        YarApp(yarRequest_, yarResponse_)
        YarTokenBridge(new BridgedErc721())
    {}

    /// Any coin is a deposit for the user.
    function transferTo(address token, uint256 tokenId, uint256 targetChainId, address recipient)
        external
        payable
        returns (YarLib.YarTX memory)
    {
        string memory uri = TokenMetadata.readText(token, abi.encodeCall(IERC721Metadata.tokenURI, (tokenId)));
        if (_isBridged(token)) BridgedErc721(token).burn(_msgSender(), tokenId);
        else IERC721Metadata(token).transferFrom(_msgSender(), address(this), tokenId);
        return _depart(targetChainId, recipient, abi.encode(_describe(token), tokenId, uri), msg.value);
    }

    function _release(address to, bytes memory assets) internal override {
        (Token memory token, uint256 tokenId, string memory uri) = abi.decode(assets, (Token, uint256, string));
        address local = _localToken(token);
        if (_isBridged(local)) BridgedErc721(local).mint(to, tokenId, uri);
        else IERC721Metadata(local).safeTransferFrom(address(this), to, tokenId);
    }
}
