// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC1155} from "@openzeppelin/contracts/token/ERC1155/ERC1155.sol";
import {BridgedToken} from "./BridgedToken.sol";

contract BridgedErc1155 is BridgedToken, ERC1155("") {
    mapping(uint256 tokenId => string) private _uris;

    function mint(address to, uint256[] calldata tokenIds, uint256[] calldata amounts, string[] memory uris)
        external
        onlyBridge
    {
        for (uint256 i = 0; i < tokenIds.length; i++) _uris[tokenIds[i]] = uris[i];
        _mintBatch(to, tokenIds, amounts, "");
    }

    function burn(address from, uint256[] calldata tokenIds, uint256[] calldata amounts) external onlyBridge {
        _burnBatch(from, tokenIds, amounts);
    }

    function name() public view returns (string memory) {
        return _bridgedName;
    }

    function symbol() public view returns (string memory) {
        return _bridgedSymbol;
    }

    function uri(uint256 tokenId) public view override returns (string memory) {
        return _uris[tokenId];
    }
}
