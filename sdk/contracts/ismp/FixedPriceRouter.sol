// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ISwapRouter} from "./ISwapRouter.sol";

/// Stands in for a Uniswap V2 router: sells its own stock of one token for native coin, at one price.
contract FixedPriceRouter is ISwapRouter {
    IERC20 public immutable token;
    /// The token's smallest units for one whole coin.
    uint256 public immutable tokensPerCoin;

    error SwapExpired();
    error UnsupportedPath();
    error ZeroOutput();
    error InsufficientCoin(uint256 sent, uint256 needed);

    constructor(IERC20 token_, uint256 tokensPerCoin_) {
        token = token_;
        tokensPerCoin = tokensPerCoin_;
    }

    function swapETHForExactTokens(uint256 amountOut, address[] calldata path, address to, uint256 deadline)
        external
        payable
        returns (uint256[] memory amounts)
    {
        if (block.timestamp > deadline) revert SwapExpired();
        amounts = getAmountsIn(amountOut, path);
        if (msg.value < amounts[0]) revert InsufficientCoin(msg.value, amounts[0]);
        SafeERC20.safeTransfer(token, to, amountOut);
        if (msg.value > amounts[0]) Address.sendValue(payable(msg.sender), msg.value - amounts[0]);
    }

    // Uniswap's name. Nothing is ever wrapped, so the router's own address names the coin in a path.
    // solhint-disable-next-line func-name-mixedcase
    function WETH() public view returns (address) {
        return address(this);
    }

    function getAmountsIn(uint256 amountOut, address[] calldata path) public view returns (uint256[] memory amounts) {
        if (path.length != 2 || path[0] != WETH() || path[1] != address(token)) revert UnsupportedPath();
        if (amountOut == 0) revert ZeroOutput();
        amounts = new uint256[](2);
        amounts[0] = Math.mulDiv(amountOut, 1 ether, tokensPerCoin, Math.Rounding.Ceil);
        amounts[1] = amountOut;
    }
}
