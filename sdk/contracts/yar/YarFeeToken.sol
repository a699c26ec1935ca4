// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// A stand-in for a stablecoin in which a chain takes YAR deposits.
contract YarFeeToken is ERC20 {
    uint8 private immutable _decimals;

    constructor(uint8 decimals_, address[] memory holders, uint256 amountEach) ERC20("YAR Dollar", "YUSD") {
        _decimals = decimals_;
        for (uint256 i = 0; i < holders.length; i++) _mint(holders[i], amountEach);
    }

    function decimals() public view override returns (uint8) {
        return _decimals;
    }
}
