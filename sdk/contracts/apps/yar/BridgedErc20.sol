// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {BridgedToken} from "./BridgedToken.sol";

contract BridgedErc20 is BridgedToken, ERC20("", "") {
    function mint(address to, uint256 amount) external onlyBridge {
        _mint(to, amount);
    }

    function burn(address from, uint256 amount) external onlyBridge {
        _burn(from, amount);
    }

    function name() public view override returns (string memory) {
        return _bridgedName;
    }

    function symbol() public view override returns (string memory) {
        return _bridgedSymbol;
    }

    function decimals() public view override returns (uint8) {
        return _bridgedDecimals;
    }
}
