// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// Once it is deployed, the token bridge under Send lists it.
contract Token is ERC20 {
    constructor(address holder) ERC20("Sample Token", "SMPL") {
        _mint(holder, 1_000_000 ether);
    }
}
