// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {BridgedToken} from "./BridgedToken.sol";

contract BridgedErc721 is BridgedToken, ERC721("", "") {
    mapping(uint256 tokenId => string) private _uris;

    function mint(address to, uint256 tokenId, string calldata uri) external onlyBridge {
        _uris[tokenId] = uri;
        _safeMint(to, tokenId);
    }

    function burn(address from, uint256 tokenId) external onlyBridge {
        address owner = ownerOf(tokenId);
        if (owner != from) revert ERC721IncorrectOwner(from, tokenId, owner);
        _burn(tokenId);
    }

    function name() public view override returns (string memory) {
        return _bridgedName;
    }

    function symbol() public view override returns (string memory) {
        return _bridgedSymbol;
    }

    function tokenURI(uint256 tokenId) public view override returns (string memory) {
        _requireOwned(tokenId);
        return _uris[tokenId];
    }
}
