// SPDX-License-Identifier: MIT
// Small test doubles, compiled together.
// solhint-disable one-contract-per-file
pragma solidity ^0.8.24;

import {ERC1155} from "@openzeppelin/contracts/token/ERC1155/ERC1155.sol";
import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";

/// Burns a tenth of each transfer.
contract TaxedToken is ERC20("Taxed", "TAX") {
    constructor() {
        _mint(msg.sender, 1_000_000);
    }

    function _update(address from, address to, uint256 amount) internal override {
        uint256 tax = from == address(0) ? 0 : amount / 10;
        if (tax > 0) super._update(from, address(0), tax);
        super._update(from, to, amount - tax);
    }
}

/// Has the metadata of an early token: a `bytes32` symbol, and neither name nor decimals.
contract EarlyToken {
    function symbol() external pure returns (bytes32) {
        return "OLD";
    }
}

contract Art is ERC721("Art", "ART") {
    constructor() {
        _mint(msg.sender, 7);
    }

    function _baseURI() internal pure override returns (string memory) {
        return "art:";
    }
}

contract Items is ERC1155("items:{id}") {
    constructor() {
        _mint(msg.sender, 1, 100, "");
        _mint(msg.sender, 2, 50, "");
    }
}
