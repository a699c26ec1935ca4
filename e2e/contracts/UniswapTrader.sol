// SPDX-License-Identifier: MIT
// The trader and its tokens are one fixture.
// solhint-disable one-contract-per-file
pragma solidity ^0.8.24;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";

interface IPool {
    function token0() external view returns (OpenToken);
    function token1() external view returns (OpenToken);
}

contract OpenToken is ERC20("Open", "OPEN") {
    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }
}

/// @notice Calls a Uniswap V3 pool, and mints whatever the pool then asks for.
contract UniswapTrader {
    function forward(address pool, bytes calldata call) external returns (bytes memory) {
        return Address.functionCall(pool, call);
    }

    function uniswapV3MintCallback(uint256 owed0, uint256 owed1, bytes calldata) external {
        _pay(int256(owed0), int256(owed1));
    }

    function uniswapV3SwapCallback(int256 owed0, int256 owed1, bytes calldata) external {
        _pay(owed0, owed1);
    }

    function _pay(int256 owed0, int256 owed1) private {
        if (owed0 > 0) IPool(msg.sender).token0().mint(msg.sender, uint256(owed0));
        if (owed1 > 0) IPool(msg.sender).token1().mint(msg.sender, uint256(owed1));
    }
}
