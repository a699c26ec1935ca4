// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// Stands for an asset whose home is another chain. Only the gateway that made it mints and burns.
contract GatewayToken is ERC20 {
    address private immutable _gateway;
    uint8 private immutable _decimals;

    error NotGateway();

    modifier onlyGateway() {
        if (msg.sender != _gateway) revert NotGateway();
        _;
    }

    constructor(string memory name_, string memory symbol_, uint8 decimals_) ERC20(name_, symbol_) {
        _gateway = msg.sender;
        _decimals = decimals_;
    }

    function mint(address to, uint256 amount) external onlyGateway {
        _mint(to, amount);
    }

    function burn(address from, uint256 amount) external onlyGateway {
        _burn(from, amount);
    }

    function decimals() public view override returns (uint8) {
        return _decimals;
    }
}
