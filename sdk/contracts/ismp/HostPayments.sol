// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {FeeMetadata} from "@hyperbridge/core/contracts/interfaces/IHost.sol";
import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {HostCore} from "./HostCore.sol";
import {ISwapRouter} from "./ISwapRouter.sol";

/// How a host takes and returns fees, in every version.
abstract contract HostPayments is HostCore {
    using SafeERC20 for IERC20;

    error CannotChangeFeeToken();
    error WithdrawalFailed();

    /// The router returns the change from a swap, which the host keeps.
    receive() external payable {}

    function feeToken() external view returns (address) {
        return _settings.feeToken;
    }

    function uniswapV2Router() external view returns (address) {
        return _settings.uniswapV2;
    }

    /// Takes `amount` of the fee token from the caller, or buys it with the coin that the caller sent.
    function _collect(uint256 amount) internal {
        if (msg.value > 0) {
            ISwapRouter router = ISwapRouter(_settings.uniswapV2);
            router.swapETHForExactTokens{value: msg.value}(amount, _swapPath(), address(this), block.timestamp);
        } else if (amount > 0) {
            IERC20(_settings.feeToken).safeTransferFrom(msg.sender, address(this), amount);
        }
    }

    function _fund(FeeMetadata storage metadata, uint256 amount) internal returns (uint256 newFee) {
        _collect(amount);
        return metadata.fee += amount;
    }

    function _pay(address to, uint256 amount) internal {
        if (amount > 0) IERC20(_settings.feeToken).safeTransfer(to, amount);
    }

    function _payCoin(address to, uint256 amount) internal {
        (bool sent,) = to.call{value: amount}("");
        if (!sent) revert WithdrawalFailed();
    }

    function _swapPath() internal view returns (address[] memory path) {
        path = new address[](2);
        (path[0], path[1]) = (ISwapRouter(_settings.uniswapV2).WETH(), _settings.feeToken);
    }

    /// Fees that the host holds are owed in the old token.
    function _requireNoFeesStranded(address newFeeToken) internal view {
        address current = _settings.feeToken;
        if (current == address(0) || current == newFeeToken) return;
        if (IERC20(current).balanceOf(address(this)) > 0) revert CannotChangeFeeToken();
    }
}
