// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// The part of a Uniswap V2 router that hosts and apps use to pay fees in native coin.
interface ISwapRouter {
    function swapETHForExactTokens(uint256 amountOut, address[] calldata path, address to, uint256 deadline)
        external
        payable
        returns (uint256[] memory amounts);

    // Uniswap's name.
    // solhint-disable-next-line func-name-mixedcase
    function WETH() external view returns (address);

    function getAmountsIn(uint256 amountOut, address[] calldata path) external view returns (uint256[] memory amounts);
}
